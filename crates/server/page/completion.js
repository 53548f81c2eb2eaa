// What the query editor offers: variables, keywords, prefixes and the terms of the data.

import { info, shorten } from "./info.js";
import { suggest } from "./suggestions.js";

/** @typedef {import("./vendor/codemirror.js").Completion} Completion */

const TERMS = 30;
const KEYWORDS = `SELECT CONSTRUCT DESCRIBE ASK WHERE PREFIX BASE DISTINCT FROM NAMED GRAPH OPTIONAL UNION MINUS FILTER
  BIND VALUES EXISTS GROUP ORDER HAVING LIMIT OFFSET COUNT SAMPLE GROUP_CONCAT CONTAINS STRSTARTS REGEX LANG
  LANGMATCHES DATATYPE BOUND COALESCE CONCAT`.split(/\s+/);

/**
 * The data's prefixes, and over them those that `query` declares.
 * @param {string} query
 */
function prefixesOf(query) {
  const prefixes = new Map(info.prefixes);
  for (const [, name, namespace] of query.matchAll(/\bPREFIX\s+([^\s:]*):\s*<([^>]*)>/gi)) {
    prefixes.set(name, namespace);
  }
  return prefixes;
}

/**
 * Whether the end of `line` is within a string or a comment.
 * @param {string} line
 */
const endsInProse = (line) => /["'#]/.test(line.replace(/<[^<>\s]*>?|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g, ""));

/**
 * @param {string} typed
 * @param {Map<string, string>} prefixes
 * @param {import("./vendor/codemirror.js").CompletionContext} context
 * @returns {Promise<Completion[]>}
 */
async function terms(typed, prefixes, context) {
  const typing = new AbortController();
  context.addEventListener("abort", () => typing.abort(), { onDocChange: true });
  try {
    const found = await suggest(typed, { count: TERMS, signal: typing.signal, prefixes });
    return found.terms.map((term) => ({ label: shorten(term, prefixes), detail: found.names.tellingLabel(term) }));
  } catch {
    // A failure costs only these options. Running the query would report it.
    return [];
  }
}

/** @type {import("./vendor/codemirror.js").CompletionSource} */
export async function completeSparql(context) {
  const word = context.matchBefore(/<[a-z][^<>\s]*|[?$][\p{L}\p{N}_]*|[\p{L}:][\p{L}\p{N}_:-]*/u);
  const line = context.state.doc.lineAt(context.pos);
  const before = line.text.slice(0, context.pos - line.from);
  if (!word || endsInProse(before)) return null;
  const { from, text } = word;
  const query = context.state.doc.toString();
  if (/^[?$]/.test(text)) {
    const variables = new Set(query.match(/[?$][\p{L}\p{N}_]+/gu));
    const others = [...variables].filter((name) => name !== text && name.startsWith(text));
    return { from, options: others.map((label) => ({ label })) };
  }
  if (/\bPREFIX\s+[^\s<]*$/i.test(before)) {
    return { from, options: [...info.prefixes].map(([name, iri]) => ({ label: `${name}: <${iri}>` })) };
  }
  // `a` is a word of its own, and Enter after it means a new line.
  const isShort = text.length < 2 && text !== ":";
  if (isShort && !context.explicit) return null;
  const prefixes = prefixesOf(query);
  const options = [
    ...KEYWORDS.map((label) => ({ label })),
    ...[...prefixes].map(([name, detail]) => ({ label: `${name}:`, detail })),
  ].filter(({ label }) => label.toLowerCase().startsWith(text.toLowerCase()) && label !== text);
  const isKeyword = KEYWORDS.includes(text.toUpperCase()) || /^(as|by|in|if|not|asc|desc|true|false)$/i.test(text);
  if (isKeyword && !context.explicit) return null;
  // The server has matched and ordered the terms, also by labels that their names lack.
  return { from, options: [...options, ...(await terms(text, prefixes, context))], filter: false };
}

// What no update changes: the server's settings and the prefixes of its files.

import { ask } from "./server.js";

export const info = {
  regime: "",
  /** Whether each graph has a closure of its own. */
  separate: false,
  writable: false,
  /** The namespace of each prefix. @type {Map<string, string>} */
  prefixes: new Map(),
};

export async function loadInfo() {
  if (info.regime) return;
  const { prefixes, ...settings } = await ask("info");
  Object.assign(info, settings, { prefixes: new Map(prefixes) });
}

/**
 * The prefixed name with the longest namespace, if there is one that SPARQL can read.
 * @param {string} iri In angle brackets.
 */
export function shorten(iri, prefixes = info.prefixes) {
  let best = { name: iri, length: 0 };
  for (const [prefix, namespace] of prefixes) {
    if (namespace.length <= best.length || !iri.startsWith(namespace, 1)) continue;
    const local = iri.slice(namespace.length + 1, -1);
    if (/^(?![.-])[\p{L}\p{N}_.:-]*(?<!\.)$/u.test(local)) {
      best = { name: `${prefix}:${local}`, length: namespace.length };
    }
  }
  return best.name;
}

/**
 * What to look for when `text` has been typed: `brick:Sen` is the word `Sen` in one namespace.
 * @param {string} text
 */
export function splitName(text, prefixes = info.prefixes) {
  const colon = text.indexOf(":");
  const namespace = colon >= 0 && !text.includes("://") && prefixes.get(text.slice(0, colon));
  if (namespace) return { namespace, word: text.slice(colon + 1) };
  return { namespace: "", word: text.replace(/^<|>$/g, "") };
}

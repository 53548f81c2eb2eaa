// The answer to a query, of which the browser holds only a stretch at a time.

import { counted, element, note } from "./dom.js";
import { Names } from "./names.js";
import { paged } from "./paging.js";
import { request } from "./server.js";

/**
 * @typedef {{ query: string, infer?: string }} Query
 * @typedef {{ header: string | null, start: number, rows: string[], isLast: boolean }} Stretch
 */

const PAGE = 100;
/** So many rows are read before the connection is dropped. For the next ones, the query runs again. */
const STRETCH = 10_000;
const ACCEPT = "text/tab-separated-values, application/n-triples";

/** @param {ReadableStream<Uint8Array>} body */
async function* lines(body) {
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const parts = (rest + decoder.decode(chunk.value, { stream: true })).split("\n");
    rest = parts.pop() ?? "";
    yield* parts;
  }
  if (rest) yield rest;
}

/**
 * The rows from `start` on. A graph has no header.
 * @param {Query} query
 * @param {number} start
 * @param {AbortSignal} signal
 */
async function readStretch(query, start, signal) {
  const done = new AbortController();
  const response = await request("sparql", query, { accept: ACCEPT, signal: AbortSignal.any([signal, done.signal]) });
  const isGraph = response.headers.get("Content-Type")?.includes("n-triples");
  /** @type {Stretch} */
  const stretch = { header: null, start, rows: [], isLast: true };
  let position = 0;
  for await (const line of lines(response.body ?? new Blob().stream())) {
    if (!isGraph && stretch.header === null) {
      stretch.header = line;
    } else if (stretch.rows.length === STRETCH) {
      stretch.isLast = false;
      done.abort();
      break;
    } else if (position++ >= start) {
      stretch.rows.push(line);
    }
  }
  return stretch;
}

/**
 * Only an object can have a space in it.
 * @param {string} line
 */
function splitTriple(line) {
  const [subject, predicate, ...object] = line.replace(/ \.$/, "").split(" ");
  return [subject, predicate, object.join(" ")];
}

/**
 * @param {Query} query
 * @param {(work: (signal: AbortSignal) => Promise<Stretch>) => Promise<Stretch>} cancellable
 */
export async function answer(query, cancellable) {
  let stretch = await cancellable((signal) => readStretch(query, 0, signal));
  const { header } = stretch;
  if (header === "true" || header === "false") return [element("h2", {}, header)];
  const columns = header?.split("\t") ?? ["subject", "predicate", "object"];
  const total = note();

  /** @type {import("./paging.js").Source<string[]>} */
  async function source(offset) {
    if (offset >= stretch.start + STRETCH) stretch = await cancellable((signal) => readStretch(query, offset, signal));
    const { start, rows, isLast } = stretch;
    const known = counted(start + rows.length, header === null ? "triple" : "solution");
    total.textContent = isLast ? known : `More than ${known}`;
    if (start > 0) total.append(". The query has run again, so without ORDER BY, rows may repeat or be missing.");
    const page = rows.slice(offset - start, offset - start + PAGE);
    const items = page.map((line) => (header === null ? splitTriple(line) : line.split("\t")));
    return { items, more: !isLast || offset + PAGE < start + rows.length };
  }

  const head = element("tr", {}, ...columns.map((name) => element("th", {}, name)));
  const table = await paged(element("table", { className: "solutions" }, head), source, async (rows) => {
    const names = await Names.of(rows.flat());
    return rows.map((row) => element("tr", {}, ...row.map((term) => element("td", {}, names.show(term)))));
  });
  return [total, table];
}

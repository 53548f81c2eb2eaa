// The resources whose label or local name fits what has been typed.

import { info, splitName } from "./info.js";
import { Names } from "./names.js";
import { ask } from "./server.js";

/**
 * @param {string} text
 * @param {{ count: number, signal?: AbortSignal, prefixes?: Map<string, string> }} options
 */
export async function suggest(text, { count, signal, prefixes = info.prefixes }) {
  /** @type {string[]} */
  const terms = await ask("suggestions", { ...splitName(text, prefixes), count }, signal);
  return { terms, names: await Names.of(terms, signal) };
}

// Keyword search: the resources of that name, and then the groups of triples.

import { address } from "../address.js";
import { counted, element, fill, note } from "../dom.js";
import { fromList, paged } from "../paging.js";
import { searchBox } from "../search-box.js";
import { ask } from "../server.js";
import { suggest } from "../suggestions.js";
import { tripleTable } from "../triples.js";

const RESOURCES = 8;
/** The cap on the triples of a result. Searching further quadruples it, up to the last. */
const FIRST_LIMIT = 6_250;
const LAST_LIMIT = 100_000;

function help() {
  /** @param {string} text */
  const code = (text) => element("code", {}, text);
  const forms = [code("[word]"), " only its triples, ", code("~word"), " one more ring, ", code("<word>")];
  return note("A word brings its neighbours, ", ...forms, " its documents. Join them with AND or OR.");
}

/** @param {string} words */
async function resources(words) {
  const { terms, names } = await suggest(words.trim(), { count: RESOURCES });
  if (terms.length === 0) return [];
  const items = terms.map((term) => element("li", {}, names.show(term)));
  return [element("h3", {}, "Resources"), element("ul", { className: "resources" }, ...items)];
}

/**
 * @param {string} words
 * @param {number} limit
 */
async function groups(words, limit) {
  /** @type {{ triples: import("../triples.js").Row[], groups: number[][], capped: boolean }} */
  const { triples, groups, capped } = await ask("search", { query: words, limit });
  let number = 0;

  /** @param {number[][]} page */
  async function draw(page) {
    const nodes = [];
    for (const group of page) {
      const rows = group.map((position) => triples[position]);
      const table = await tripleTable(fromList(rows, { first: 5, then: 100 }));
      const title = element("h3", {}, `Group ${++number} · ${counted(rows.length, "triple")}`);
      nodes.push(element("section", { className: "group" }, title, table));
    }
    return nodes;
  }

  const list = await paged(element("div", {}), fromList(groups, { first: 10, then: 20 }), draw, "More groups");
  const count = counted(groups.length, "group");
  if (!capped) return [note(count), list];
  const href = address("search", { q: words, limit: String(4 * limit) });
  const further = limit < LAST_LIMIT ? element("a", { href }, "Search further") : "A narrower search shows more";
  return [note(`The best ${count}, cut to ${counted(limit, "triple")}. `, further, "."), list];
}

/** @type {import("../main.js").Screen} */
export async function showSearch(screen, parameters) {
  const words = parameters.get("q") ?? "";
  const named = element("div", { id: "named" });
  const result = element("div", { id: "result" });
  screen.append(searchBox(words), help(), named, result);
  if (!words) return screen.querySelector("input")?.focus();
  await fill(named, () => resources(words));
  const limit = Math.min(Number(parameters.get("limit")) || FIRST_LIMIT, LAST_LIMIT);
  if (screen.isConnected) await fill(result, () => groups(words, limit));
}

// One resource, with the triples that have it.

import { element, fill, note } from "../dom.js";
import { Names, spell } from "../names.js";
import { fromServer } from "../paging.js";
import { searchBox } from "../search-box.js";
import { tripleTable } from "../triples.js";

const PAGE = 50;
/** Each list leaves out the column that would only repeat the resource. */
const LISTS = [
  { place: "subject", columns: [1, 2] },
  { place: "object", columns: [0, 1] },
  { place: "predicate", columns: [0, 2] },
];

/**
 * Only an http or https IRI leads out of the page.
 * @param {string} term
 */
function fullName(term) {
  if (!/^<https?:/i.test(term)) return term;
  const href = term.slice(1, -1);
  return element("a", { href, rel: "noreferrer", target: "_blank" }, href);
}

/** @param {string} term */
async function resource(term) {
  const lists = [];
  for (const { place, columns } of LISTS) {
    const table = await tripleTable(fromServer("triples", { term, place }, PAGE), columns);
    if (table) lists.push(element("section", { id: `as-${place}` }, element("h3", {}, `As ${place}`), table));
  }
  const names = await Names.of([term]);
  const title = names.isExpression(term) ? names.show(term) : (names.label(term) ?? spell(term));
  return [
    element("h2", {}, title),
    element("code", {}, fullName(term)),
    ...lists,
    lists.length === 0 && note("No triple has this term, apart from trivial ones."),
  ];
}

/** @type {import("../main.js").Screen} */
export async function showResource(screen, parameters) {
  const result = element("div", { id: "result" });
  screen.append(searchBox(), result);
  const term = parameters.get("term");
  if (term) await fill(result, () => resource(term));
}

// A table of triples, each with its source or with a link to its proof.

import { address } from "./address.js";
import { dim, element } from "./dom.js";
import { Names } from "./names.js";
import { paged } from "./paging.js";

/**
 * @typedef {object} Row
 * @property {string[]} terms
 * @property {boolean} inferred
 * @property {string | null} [graph] The named graph whose closure has the triple.
 * @property {{ file: string | null, graph: string | null }[]} [documents]
 */

/**
 * @param {Row} row
 * @param {Names} names
 */
function source({ terms: [s, p, o], inferred, graph, documents = [] }, names) {
  const where = graph ? [dim(" in ", names.show(graph))] : [];
  if (inferred) {
    const href = address("proof", { s, p, o, graph });
    return [element("a", { className: "pill why", href }, "inferred: why?"), ...where];
  }
  if (documents.length === 0) return [dim("asserted"), ...where];
  return documents.map(({ file, graph }) =>
    dim(graph ? names.show(graph) : (file?.split("/").pop() ?? "an update"), " "),
  );
}

/** @param {Row} row */
function termsOf({ terms, graph, documents = [] }) {
  const graphs = [graph, ...documents.map((document) => document.graph)];
  return [...terms, ...graphs.filter((name) => typeof name === "string")];
}

/**
 * @param {import("./paging.js").Source<Row>} rows
 * @param {number[]} places The places of a triple that get a column.
 */
export function tripleTable(rows, places = [0, 1, 2]) {
  return paged(element("table", { className: `triples of-${places.join("")}` }), rows, async (items) => {
    const names = await Names.of(items.flatMap(termsOf));
    return items.map((row) => {
      const cells = places.map((place) => element("td", {}, names.show(row.terms[place])));
      const className = row.inferred ? "inferred" : "asserted";
      return element("tr", { className }, ...cells, element("td", {}, ...source(row, names)));
    });
  });
}

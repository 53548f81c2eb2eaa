// The clashes of the data, each with its proof.

import { element, fill, note } from "../dom.js";
import { Names } from "../names.js";
import { fromList, paged } from "../paging.js";
import { proofTree, termsOfProof } from "../proof-tree.js";
import { ask } from "../server.js";

/** @typedef {{ message: string, proof: import("../proof-tree.js").Proof, graph: string | null }} Clash */

/** @param {Clash[]} clashes */
async function draw(clashes) {
  const names = await Names.of(clashes.flatMap(({ proof, graph }) => termsOfProof(proof).concat(graph ?? [])));
  return clashes.map(({ message, proof, graph }) => {
    const where = graph && note("In the graph ", names.show(graph));
    return element("section", {}, element("h3", { className: "bad" }, message), where, proofTree(proof, names));
  });
}

/** @param {HTMLElement} screen */
export async function showClashes(screen) {
  const result = element("div", { id: "result" });
  screen.append(element("h2", {}, "Clashes"), result);
  await fill(result, async () => {
    /** @type {{ clashes: Clash[], capped: boolean }} */
    const { clashes, capped } = await ask("clash-proofs");
    const list = await paged(element("div", {}), fromList(clashes, { first: 10, then: 10 }), draw);
    return [capped && note(`These are the first ${clashes.length}.`), list ?? note("The data has no clashes.")];
  });
}

// Why one triple holds.

import { element, fill, note } from "../dom.js";
import { Names } from "../names.js";
import { proofTree, termsOfProof } from "../proof-tree.js";
import { ask } from "../server.js";

/** @type {import("../main.js").Screen} */
export async function showProof(screen, parameters) {
  const result = element("div", { id: "result" });
  screen.append(element("h2", {}, "Why this follows"), result);
  // Only these fields are passed on, since anyone can have written the URL.
  const [s, p, o, graph] = ["s", "p", "o", "graph"].map((name) => parameters.getAll(name));
  await fill(result, async () => {
    /** @type {{ proof: import("../proof-tree.js").Proof, graph: string | null }} */
    const found = await ask("proof", { s, p, o, graph });
    const names = await Names.of(termsOfProof(found.proof).concat(found.graph ?? []));
    return [found.graph && note("In the graph ", names.show(found.graph)), proofTree(found.proof, names)];
  });
}

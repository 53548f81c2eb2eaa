// Whether one pasted graph follows from another.

import { address, remember } from "../address.js";
import { element, fill, form, note } from "../dom.js";
import { Editor } from "../editor.js";
import { proofTree } from "../proof-tree.js";
import { ask } from "../server.js";

/**
 * @typedef {import("../proof-tree.js").Proof} Proof
 * @typedef {import("../proof-tree.js").Triple} Triple
 * @typedef {object} Report
 * @property {string} verdict
 * @property {string} regime
 * @property {Proof | null} proof
 * @property {{ triples: Triple[], near_miss: Triple | null }[]} failures
 * @property {{ message: string, proof: Proof }[]} clashes
 * @property {string[]} notes
 */

/** The texts that were last in the editors. */
const drafts = {
  premise: `PREFIX : <http://example.org/>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>

:Tree rdfs:subClassOf :Plant .
:sheds rdfs:domain :Tree .
:oak :sheds :acorn .`,
  conclusion: `PREFIX : <http://example.org/>

_:it a :Plant .`,
};

/** @param {Report} report */
function headline({ verdict, regime }) {
  if (verdict === "entailed") return `Yes: it follows under ${regime}`;
  if (verdict === "inconsistent") return "The premise is inconsistent, so anything follows";
  return regime === "owl2rl" ? "No: it is not derivable in OWL 2 RL" : `No: it does not follow under ${regime}`;
}

/** @param {Report} report */
function draw(report) {
  return [
    element("h2", { className: report.verdict === "entailed" ? "good" : "bad" }, headline(report)),
    report.proof && proofTree(report.proof),
    ...report.failures.flatMap(({ triples, near_miss }) => [
      element(
        "h3",
        {},
        triples.length > 1 ? "No choice of blank nodes makes these hold together" : "This does not follow",
      ),
      element("pre", {}, triples.map(({ text }) => `${text} .`).join("\n")),
      near_miss && note(`A near miss does follow: ${near_miss.text} .`),
    ]),
    ...report.clashes.flatMap(({ message, proof }) => [element("h3", {}, message), proofTree(proof)]),
    ...report.notes.map((text) => note(text)),
  ];
}

/** @type {import("../main.js").Screen} */
export async function showCheck(screen, parameters) {
  /** @param {keyof typeof drafts} name */
  function editor(name) {
    drafts[name] = parameters.get(name) ?? drafts[name];
    return new Editor({
      name,
      language: "turtle",
      text: drafts[name],
      run: submit,
      changed: (text) => (drafts[name] = text),
    });
  }
  const premise = editor("premise");
  const conclusion = editor("conclusion");
  const result = element("div", { id: "result" });

  async function check() {
    premise.clearError();
    conclusion.clearError();
    try {
      return draw(await ask("check", drafts));
    } catch (error) {
      premise.markError(error);
      conclusion.markError(error);
      throw error;
    }
  }

  function submit() {
    remember(address("check", drafts));
    fill(result, check);
  }

  const pair = element(
    "div",
    { className: "pair" },
    element("div", {}, element("h3", {}, "Premise"), premise.element),
    element("div", {}, element("h3", {}, "Conclusion"), conclusion.element),
  );
  const button = element("div", { className: "line" }, element("button", { id: "run" }, "Does it follow?"));
  screen.append(form(submit, pair, button), result);
  if (parameters.size > 0) await fill(result, check);
}

// A proof as a tree, from its goals down to the asserted triples.

import { dim, element } from "./dom.js";

/**
 * @typedef {{ text: string, terms: string[] }} Triple
 * @typedef {{ file: string, line: number | null }} Source
 * @typedef {{ graph?: string, absent?: string[], aggregated?: string[] }} Conditions
 * @typedef {{ triple: Triple, rule: string | null, premises: number[], source: Source | null } & Conditions} Step
 * @typedef {{ steps: Step[], goals: number[] }} Proof
 */

/** So many levels are drawn at once. */
const DEPTH = 40;

/** @param {Proof} proof */
export const termsOfProof = (proof) => proof.steps.flatMap((step) => step.triple.terms);

/**
 * @param {Triple} triple
 * @param {import("./names.js").Names} [names]
 */
function statement({ text, terms }, names) {
  // `false` has no terms, and the rules' own relations have no spelling in N-Triples.
  if (!names || terms.length === 0 || terms.some((term) => term.startsWith("!"))) return element("code", {}, text);
  const [subject, predicate, object] = terms.map((term) => names.show(term));
  return element("code", { className: "statement" }, subject, " ", predicate, " ", object);
}

/** @param {Source | null} source */
function assertion(source) {
  if (!source) return "asserted";
  return `asserted in ${source.file}${source.line ? `:${source.line}` : ""}`;
}

/**
 * @param {Proof} proof
 * @param {import("./names.js").Names} [names] Left out if the proof is not about the server's data.
 */
export function proofTree({ steps, goals }, names) {
  const drawn = new Set();

  /** @type {(number: number, depth: number) => HTMLElement} */
  function draw(number, depth) {
    const { triple, rule, premises, source } = steps[number];
    const isRepeat = drawn.has(number) && premises.length > 0;
    drawn.add(number);
    const reason = rule ? `${rule}${isRepeat ? ", as above" : ""}` : assertion(source);
    const why = dim([reason, ...conditions(steps[number])].join(", "));
    const box = element("div", { className: rule ? "step derived" : "step" }, statement(triple, names), why);
    if (isRepeat || premises.length === 0) return element("li", {}, box);
    const below = () => element("ul", {}, ...premises.map((premise) => draw(premise, (depth + 1) % DEPTH)));
    if (depth + 1 < DEPTH) return element("li", {}, box, below());
    const more = element("button", { className: "pill", onclick: () => more.replaceWith(below()) }, "go on");
    return element("li", {}, box, " ", more);
  }

  const tree = element("ul", { className: "proof" }, ...goals.map((goal) => draw(goal, 0)));
  return element("div", { className: "scroller" }, tree);
}

/** @param {Conditions} step What a view adds to the reason of a step. */
function conditions({ graph, absent = [], aggregated = [] }) {
  return [
    ...(graph ? [`in the graph ${graph}`] : []),
    ...aggregated.map((group) => `over ${group}`),
    ...absent.map((pattern) => `with no match of ${pattern}`),
  ];
}

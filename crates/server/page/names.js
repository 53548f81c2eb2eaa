// How a term is shown: with its label, or as the expression that it stands for. Terms are in N-Triples.

import { address } from "./address.js";
import { element } from "./dom.js";
import { shorten } from "./info.js";
import { ask } from "./server.js";

/** @typedef {(string | { term: string })[]} Expression */

/** So many terms go into one request, which keeps its body small. */
const BATCH = 400;
const LONGEST_LITERAL = 400;

/** @param {string} term */
export const isIri = (term) => /^<[^<]/.test(term);

/** @param {string} term */
const isResource = (term) => isIri(term) || term.startsWith("_:");

/** @param {string} text */
const letters = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/**
 * A term with prefixed names for its IRIs, but for those within the quotes of a literal.
 * @param {string} term
 */
export function spell(term) {
  const integer = term.match(/^"(-?\d+)"\^\^<http:\/\/www\.w3\.org\/2001\/XMLSchema#integer>$/);
  if (integer) return integer[1];
  return term.replace(/"(?:[^"\\]|\\.)*"|<[^<>\s]*>/g, (part) => (isIri(part) ? shorten(part) : part));
}

/**
 * A link leads to this page's own screen, whatever the IRI's scheme is.
 * @param {string} term
 * @param {...import("./dom.js").Child} children
 */
const link = (term, ...children) => element("a", { href: address("resource", { term }), title: term }, ...children);

/** @param {string} text */
function literal(text) {
  const node = element("span", { className: "literal" }, text.slice(0, LONGEST_LITERAL));
  if (text.length > LONGEST_LITERAL) {
    const onclick = () => node.replaceChildren(text);
    node.append("… ", element("button", { type: "button", className: "pill", onclick }, "all"));
  }
  return node;
}

export class Names {
  /** @type {Map<string, string>} */
  #labels = new Map();
  /** @type {Map<string, Expression>} */
  #expressions = new Map();

  /**
   * Fetches the names of `terms`, in the browser's languages.
   * @param {string[]} terms
   * @param {AbortSignal} [signal]
   */
  static async of(terms, signal) {
    const names = new Names();
    const resources = [...new Set(terms)].filter(isResource);
    for (let start = 0; start < resources.length; start += BATCH) {
      const fields = { term: resources.slice(start, start + BATCH), language: [...navigator.languages] };
      const { labels, expressions } = await ask("names", fields, signal);
      for (const [term, label] of Object.entries(labels)) names.#labels.set(term, label);
      for (const [term, parts] of Object.entries(expressions)) names.#expressions.set(term, parts);
    }
    return names;
  }

  /** @param {string} term */
  label(term) {
    return this.#labels.get(term);
  }

  /**
   * The label, unless the IRI says as much.
   * @param {string} term
   */
  tellingLabel(term) {
    const label = this.#labels.get(term);
    const local = term.slice(0, -1).split(/[/#:]/).pop() ?? "";
    return label && letters(label) !== letters(local) ? label : undefined;
  }

  /** @param {string} term */
  isExpression(term) {
    return this.#expressions.has(term);
  }

  /**
   * The label with the term beside it, or the one that there is.
   * @param {string} term
   */
  caption(term) {
    const label = this.tellingLabel(term);
    if (!label) return [spell(term)];
    return [element("bdi", { className: "label" }, label), " ", element("span", { className: "id" }, spell(term))];
  }

  /**
   * @param {string} term
   * @returns {HTMLElement}
   */
  show(term) {
    const expression = this.#expressions.get(term);
    if (expression) return this.#line(term, expression);
    return isResource(term) ? link(term, ...this.caption(term)) : literal(spell(term));
  }

  /**
   * In a line, a label stands alone. The keywords lead to the blank node itself.
   * @param {string} node
   * @param {Expression} expression
   */
  #line(node, expression) {
    const parts = expression.map((part) => {
      if (typeof part === "string") {
        return /[a-z…]/i.test(part) ? link(node, element("span", { className: "keyword" }, part)) : part;
      }
      const label = this.tellingLabel(part.term);
      if (label) return link(part.term, element("bdi", { className: "label" }, label));
      return isResource(part.term) ? link(part.term, spell(part.term)) : literal(spell(part.term));
    });
    return element("span", { className: "expression" }, ...parts);
  }
}

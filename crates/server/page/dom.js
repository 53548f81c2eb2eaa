// All data enters the document through `element`, as text and never as markup.

/** @typedef {Node | string | null | undefined | false} Child */

/** @param {Child[]} children */
const present = (children) => children.filter((child) => typeof child === "string" || child instanceof Node);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...Child} children
 */
export function element(tag, properties, ...children) {
  const node = document.createElement(tag);
  Object.assign(node, properties);
  node.append(...present(children));
  return node;
}

/** @param {...Child} children */
export const dim = (...children) => element("span", { className: "dim" }, ...children);

/** @param {...Child} children */
export const note = (...children) => element("p", { className: "dim" }, ...children);

/**
 * @param {string} text
 * @param {() => void} onclick
 */
export const plainButton = (text, onclick) => element("button", { type: "button", className: "plain", onclick }, text);

/**
 * A form that calls `action` and leaves the page where it is.
 * @param {() => void} action
 * @param {...Child} children
 */
export function form(action, ...children) {
  const node = element("form", {}, ...children);
  node.addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
  return node;
}

/**
 * @param {number} count
 * @param {string} one
 */
export const counted = (count, one, many = `${one}s`) => `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

/** @param {unknown} error */
export function failure(error) {
  const message = error instanceof Error ? error.message : String(error);
  return element("pre", { className: "bad", role: "alert" }, message);
}

/**
 * Puts what `work` gives into `slot`, or else its error. A later call on the same slot wins.
 * @param {HTMLElement} slot
 * @param {() => Promise<Child[]>} work
 */
export async function fill(slot, work) {
  const waiting = element("p", { className: "dim waiting", role: "status" }, "Working…");
  slot.replaceChildren(waiting);
  const children = await work().catch((error) => [failure(error)]);
  waiting.replaceWith(...present(children));
}

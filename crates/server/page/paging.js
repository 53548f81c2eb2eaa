// A long list shows its start, and grows on demand.

import { element, failure, plainButton } from "./dom.js";
import { ask } from "./server.js";

/**
 * @template Item
 * @typedef {(offset: number) => Promise<{ items: Item[], more: boolean }>} Source The items from `offset` on.
 */

/**
 * @param {string} route
 * @param {import("./server.js").Fields} fields
 * @param {number} count
 * @returns {Source<any>}
 */
export const fromServer = (route, fields, count) => (offset) => ask(route, { ...fields, offset, count });

/**
 * @template Item
 * @param {Item[]} list
 * @param {{ first: number, then: number }} counts
 * @returns {Source<Item>}
 */
export function fromList(list, counts) {
  return async (offset) => {
    const end = offset + (offset === 0 ? counts.first : counts.then);
    return { items: list.slice(offset, end), more: end < list.length };
  };
}

/**
 * `list` with the first items in it and a button for more, or null if there are none.
 * @template Item
 * @param {HTMLElement} list
 * @param {Source<Item>} source
 * @param {(items: Item[]) => Promise<Node[]>} draw
 */
export async function paged(list, source, draw, caption = "Show more") {
  let offset = 0;
  let isLoading = false;
  const problem = element("div", {});
  const button = plainButton(caption, async () => {
    if (isLoading) return;
    isLoading = true;
    problem.replaceChildren();
    await grow().catch((error) => problem.append(failure(error)));
    isLoading = false;
  });
  button.classList.add("more");

  async function grow() {
    const { items, more } = await source(offset);
    list.append(...(await draw(items)));
    offset += items.length;
    button.hidden = !more;
  }

  await grow();
  if (offset === 0) return null;
  const scroller = list instanceof HTMLTableElement ? element("div", { className: "scroller" }, list) : list;
  return element("div", {}, scroller, button, problem);
}

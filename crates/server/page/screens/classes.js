// The tree of the named classes.

import { counted, dim, element, fill, note } from "../dom.js";
import { Names } from "../names.js";
import { fromServer, paged } from "../paging.js";

/** @typedef {{ term: string, instances: number, has_subclasses: boolean }} Class */

const PAGE = 100;

/**
 * The classes that are unfolded, which stay so when the reader comes back.
 * @type {Set<string>}
 */
const unfolded = new Set();

/**
 * @param {Class} found
 * @param {Names} names
 * @param {string} path The classes above, as one class can be in several places.
 */
function item({ term, instances, has_subclasses }, names, path) {
  const line = [names.show(term), " ", instances > 0 && dim(counted(instances, "instance"))];
  if (!has_subclasses) return element("li", {}, element("span", {}, ...line));
  const here = path + term;
  const below = element("div", { className: "below" });
  const details = element("details", { open: unfolded.has(here) }, element("summary", {}, ...line), below);
  details.addEventListener("toggle", () => {
    if (details.open) unfolded.add(here);
    else unfolded.delete(here);
    if (details.open && !below.hasChildNodes()) fill(below, () => level(term, here));
  });
  return element("li", {}, details);
}

/**
 * @param {string | undefined} parent
 * @param {string} path
 * @returns {Promise<HTMLElement[]>}
 */
async function level(parent, path) {
  /** @param {Class[]} classes */
  async function draw(classes) {
    const names = await Names.of(classes.map(({ term }) => term));
    return classes.map((found) => item(found, names, path));
  }
  const list = await paged(element("ul", {}), fromServer("classes", { parent }, PAGE), draw);
  return [list ?? note("There are no classes.")];
}

/** @param {HTMLElement} screen */
export async function showClasses(screen) {
  const result = element("div", { id: "result", className: "classes" });
  screen.append(note("Each class with its instances, those of its subclasses included."), result);
  await fill(result, () => level(undefined, ""));
}

// The first screen: what is loaded.

import { address } from "../address.js";
import { counted, element, fill, note } from "../dom.js";
import { info } from "../info.js";
import { Names } from "../names.js";
import { fromServer, paged } from "../paging.js";
import { searchBox } from "../search-box.js";
import { ask } from "../server.js";

const PAGE = 12;

/**
 * @param {import("../dom.js").Child} name
 * @param {string} amount
 */
const row = (name, amount) => element("tr", {}, element("td", {}, name), element("td", { className: "dim" }, amount));

const table = () => element("table", { className: "amounts" });

/**
 * @param {number} count
 * @param {string} caption
 */
const figure = (count, caption) => element("p", {}, element("strong", {}, count.toLocaleString("en")), " ", caption);

async function counts() {
  const { asserted, graphs } = await ask("counts");
  return [
    figure(graphs, graphs === 1 ? "graph" : `graphs, closed ${info.separate ? "separately" : "as one"}`),
    figure(asserted, "asserted"),
  ];
}

async function inferred() {
  return [figure(await ask("inferred"), `inferred under ${info.regime}`)];
}

async function clashes() {
  /** @type {{ count: number, messages: string[] }} */
  const { count, messages } = await ask("clashes");
  if (count === 0) return [element("p", { className: "good" }, "No clashes.")];
  const title = element(
    "strong",
    { className: "bad" },
    `The data is inconsistent: ${counted(count, "clash", "clashes")}.`,
  );
  const why = element("a", { className: "pill", href: address("clashes") }, "why?");
  const list = element("ul", {}, ...messages.map((message) => element("li", {}, message)));
  return [element("div", { className: "alarm" }, title, " ", why, list)];
}

async function files() {
  /** @param {{ name: string, triples: number }[]} items */
  const draw = async (items) => items.map(({ name, triples }) => row(name, counted(triples, "triple")));
  return [await paged(table(), fromServer("files", {}, PAGE), draw)];
}

async function graphs() {
  /** @param {{ name: string | null, triples: number }[]} items */
  async function draw(items) {
    const names = await Names.of(items.flatMap(({ name }) => name ?? []));
    return items.map(({ name, triples }) =>
      row(name ? names.show(name) : "the default graph", counted(triples, "triple")),
    );
  }
  return [(await paged(table(), fromServer("graphs", {}, PAGE), draw)) ?? note("There are no triples.")];
}

async function largestClasses() {
  /** @param {{ term: string, instances: number }[]} items */
  async function draw(items) {
    const names = await Names.of(items.map(({ term }) => term));
    return items.map(({ term, instances }) => row(names.show(term), counted(instances, "instance")));
  }
  return [(await paged(table(), fromServer("largest", {}, PAGE), draw)) ?? note("No class has an instance.")];
}

/** @param {HTMLElement} screen */
export async function showOverview(screen) {
  const slots = {
    counts: element("div", {}),
    inferred: element("div", {}),
    clashes: element("div", { id: "clashes" }),
    files: element("div", { id: "files" }),
    graphs: element("div", { id: "graphs" }),
    largest: element("div", { id: "largest" }),
  };
  /** @param {string} text */
  const title = (text) => element("h3", {}, text);
  const left = element("section", {}, title("Files"), slots.files, title("Graphs"), slots.graphs);
  const right = element("section", {}, title("The largest classes"), slots.largest);
  const figures = element("div", { id: "counts", className: "figures" }, slots.counts, slots.inferred);
  screen.append(searchBox(), figures, slots.clashes, element("div", { className: "pair" }, left, right));
  screen.querySelector("input")?.focus();
  const parts = [
    { slot: slots.files, work: files },
    { slot: slots.counts, work: counts },
    { slot: slots.graphs, work: graphs },
    { slot: slots.largest, work: largestClasses },
    { slot: slots.clashes, work: clashes },
    { slot: slots.inferred, work: inferred },
  ];
  // One at a time, so that the server counts once, and the page takes one of its places.
  for (const { slot, work } of parts) {
    if (screen.isConnected) await fill(slot, work);
  }
}

// The search box. It is a combobox: arrows choose a suggestion, Enter opens it, and Escape closes the list.

import { address, go } from "./address.js";
import { element, form } from "./dom.js";
import { suggest } from "./suggestions.js";

const SUGGESTIONS = 10;
/** The milliseconds without a key after which the server is asked. */
const PAUSE = 80;

export function searchBox(value = "") {
  const input = element("input", {
    id: "words",
    value,
    required: true,
    autocomplete: "off",
    spellcheck: false,
    placeholder: "A label, a name or keywords",
    role: "combobox",
    ariaLabel: "Search",
    ariaAutoComplete: "list",
    ariaExpanded: "false",
  });
  input.setAttribute("aria-controls", "suggestions");
  const list = element("ul", { id: "suggestions", role: "listbox", hidden: true });
  // The input keeps the focus, or the list would close before the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());

  /** @type {string[]} */
  let terms = [];
  /** The position in `terms`, or -1 for the text itself. */
  let chosen = -1;
  let typing = new AbortController();

  /** @param {number} position */
  function choose(position) {
    chosen = position;
    [...list.children].forEach((option, at) => (option.ariaSelected = String(at === chosen)));
    input.setAttribute("aria-activedescendant", list.children[chosen]?.id ?? "");
    list.children[chosen]?.scrollIntoView({ block: "nearest" });
  }

  function close() {
    typing.abort();
    terms = [];
    list.hidden = true;
    input.ariaExpanded = "false";
    choose(-1);
  }

  /** @param {AbortSignal} signal */
  async function open(signal) {
    const found = await suggest(input.value.trim(), { count: SUGGESTIONS, signal });
    signal.throwIfAborted();
    terms = found.terms;
    const options = terms.map((term, at) => {
      const onclick = () => go(address("resource", { term }));
      return element("li", { id: `suggestion-${at}`, role: "option", onclick }, ...found.names.caption(term));
    });
    list.replaceChildren(...options);
    list.hidden = terms.length === 0;
    input.ariaExpanded = String(terms.length > 0);
    choose(-1);
  }

  input.addEventListener("input", () => {
    if (!input.value.trim()) return close();
    choose(-1);
    typing.abort();
    typing = new AbortController();
    const { signal } = typing;
    // A failure costs only the suggestions. The search itself would report it.
    setTimeout(() => open(signal).catch(() => signal.aborted || close()), PAUSE);
  });
  input.addEventListener("blur", close);
  input.addEventListener("keydown", (event) => {
    if (event.key === "Escape") close();
    if (terms.length === 0 || !["ArrowDown", "ArrowUp"].includes(event.key)) return;
    event.preventDefault();
    if (event.key === "ArrowDown") choose(chosen + 1 < terms.length ? chosen + 1 : -1);
    else choose(chosen >= 0 ? chosen - 1 : terms.length - 1);
  });

  function submit() {
    go(chosen >= 0 ? address("resource", { term: terms[chosen] }) : address("search", { q: input.value }));
  }
  const line = element("div", { className: "line search-box" }, input, element("button", {}, "Search"), list);
  return form(submit, line);
}

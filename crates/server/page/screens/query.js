// The query editor. Its text is only ever sent as a query, so no URL can run an update.

import { address, remember } from "../address.js";
import { answer } from "../answers.js";
import { completeSparql } from "../completion.js";
import { element, failure, fill, form, note, plainButton } from "../dom.js";
import { Editor } from "../editor.js";
import { info } from "../info.js";
import { request } from "../server.js";

const FORMATS = [
  { name: "CSV", type: "text/csv", extension: "csv" },
  { name: "TSV", type: "text/tab-separated-values", extension: "tsv" },
  { name: "JSON", type: "application/sparql-results+json", extension: "json" },
  { name: "XML", type: "application/sparql-results+xml", extension: "xml" },
];

/** The text that was last in the editor, for when the reader comes back without a query in the URL. */
let draft = "";

function example() {
  const pattern = info.separate ? "{ ?x a ?class } UNION { GRAPH ?g { ?x a ?class } }" : "?x a ?class";
  return `SELECT ?class (COUNT(?x) AS ?instances)\nWHERE { ${pattern} }\nGROUP BY ?class\nORDER BY DESC(?instances)\nLIMIT 20`;
}

/** The button that cancels the request which is running. A new request cancels the one before. */
function canceller() {
  let running = new AbortController();
  const button = plainButton("Cancel", () => running.abort(new Error("The query was cancelled.")));
  Object.assign(button, { id: "cancel", disabled: true });

  /**
   * @template Result
   * @param {(signal: AbortSignal) => Promise<Result>} work
   */
  async function cancellable(work) {
    button.click();
    const own = new AbortController();
    running = own;
    button.disabled = false;
    try {
      return await work(own.signal);
    } catch (error) {
      throw own.signal.reason ?? error;
    } finally {
      if (running === own) button.disabled = true;
    }
  }
  return { button, cancellable };
}

/**
 * Saves the whole answer. A graph comes as Turtle.
 * @param {import("../answers.js").Query} query
 * @param {(typeof FORMATS)[number]} format
 * @param {AbortSignal} signal
 */
async function save(query, { type, extension }, signal) {
  const response = await request("sparql", query, { accept: `${type}, text/turtle;q=0.5`, signal });
  const blob = await response.blob();
  const href = URL.createObjectURL(blob);
  element("a", { href, download: `result.${blob.type.includes("turtle") ? "ttl" : extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function help() {
  const licence = element("a", { href: "page/vendor/LICENSES.txt", target: "_blank" }, "CodeMirror");
  return note(
    "SPARQL. The data's prefixes need no declaring. Ctrl+Enter runs, Ctrl+Space completes. Editor: ",
    licence,
    ".",
  );
}

/** @type {import("../main.js").Screen} */
export async function showQuery(screen, parameters) {
  draft = parameters.get("q") ?? (draft || example());
  const editor = new Editor({
    name: "query",
    language: "sparql",
    text: draft,
    run: submit,
    changed: (text) => (draft = text),
    complete: completeSparql,
  });
  const infer = element("input", { id: "infer", type: "checkbox", checked: parameters.get("infer") !== "false" });
  const options = FORMATS.map(({ name }) => element("option", {}, name));
  const format = element("select", { id: "format", ariaLabel: "Format of the download" }, ...options);
  const result = element("div", { id: "result" });
  const { button: cancel, cancellable } = canceller();
  const query = () => ({ query: editor.text, infer: infer.checked ? undefined : "false" });

  /** @param {unknown} error */
  function report(error) {
    editor.markError(error);
    return [failure(error)];
  }

  function run() {
    editor.clearError();
    return fill(result, () => answer(query(), cancellable).catch(report));
  }

  function submit() {
    remember(address("query", { q: editor.text, infer: query().infer }));
    run();
  }

  const download = plainButton("Download", () => {
    const saved = cancellable((signal) => save(query(), FORMATS[format.selectedIndex], signal));
    saved.catch((error) => result.replaceChildren(...report(error)));
  });
  download.id = "download";
  const controls = element(
    "div",
    { className: "line wrapping" },
    element("button", { id: "run" }, "Run"),
    cancel,
    element("label", { className: "choice" }, infer, "With inferences"),
    element("span", { className: "line" }, format, download),
  );
  screen.append(help(), form(submit, editor.element, controls), result);
  if (parameters.has("q")) await run();
}

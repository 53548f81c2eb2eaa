// The text editor. It lives in a shadow root, where CodeMirror's styles need no inline style sheet, which the
// Content-Security-Policy forbids.

import { element } from "./dom.js";
import * as cm from "./vendor/codemirror.js";

const { tags } = cm;

const HIGHLIGHTS = cm.HighlightStyle.define([
  { tag: [tags.keyword, tags.standard(tags.variableName)], color: "var(--inferred)", fontWeight: "600" },
  { tag: tags.local(tags.variableName), color: "var(--variable)" },
  { tag: [tags.atom, tags.special(tags.variableName)], color: "var(--link)" },
  { tag: [tags.string, tags.meta], color: "var(--good)" },
  { tag: tags.comment, color: "var(--dim)", fontStyle: "italic" },
]);

const THEME = cm.EditorView.theme({
  "&": { maxHeight: "60vh", border: "1px solid var(--rule)", borderRadius: "6px", background: "var(--panel)" },
  "&.cm-focused": { outline: "2px solid var(--link)" },
  ".cm-scroller": { font: "var(--mono)" },
  "& .cm-content": { minHeight: "10rem", caretColor: "var(--ink)" },
  "& .cm-gutters": { border: "none", background: "none", color: "var(--dim)" },
  "& .cm-tooltip": { border: "1px solid var(--rule)", background: "var(--ground)", color: "var(--ink)" },
  "& .cm-tooltip.cm-tooltip-autocomplete > ul": { maxWidth: "min(44rem, 88vw)", maxHeight: "16em" },
  ".cm-lintRange-error": { backgroundColor: "color-mix(in srgb, var(--bad) 25%, transparent)" },
});

/** Left to itself, Chromium gives text that replaces a selection an inline style, and the policy then complains. */
const TYPING_OVER = cm.EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || !data || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

/**
 * @typedef {object} Options
 * @property {string} name The element's id, and the name by which the server's errors call the text.
 * @property {"sparql" | "turtle"} language
 * @property {string} text
 * @property {() => void} run What Ctrl+Enter does.
 * @property {(text: string) => void} [changed]
 * @property {import("./vendor/codemirror.js").CompletionSource} [complete]
 */

export class Editor {
  #name;
  #view;

  /** @param {Options} options */
  constructor({ name, language, text, run, changed, complete }) {
    this.#name = name;
    this.element = element("div", { id: name, className: "editor" });
    const root = this.element.attachShadow({ mode: "open" });
    const runAndStop = () => {
      run();
      return true;
    };
    const keys = [
      { key: "Mod-Enter", run: runAndStop },
      { key: "Tab", run: cm.acceptCompletion },
    ];
    const extensions = [
      cm.keymap.of([...keys, ...cm.defaultKeymap, ...cm.historyKeymap]),
      cm.history(),
      cm.lineNumbers(),
      cm.bracketMatching(),
      cm.StreamLanguage.define(language === "sparql" ? cm.sparql : cm.turtle),
      cm.syntaxHighlighting(HIGHLIGHTS),
      complete ? cm.autocompletion({ override: [complete], icons: false }) : [],
      cm.EditorView.lineWrapping,
      cm.EditorView.contentAttributes.of({ "aria-label": name }),
      cm.EditorView.updateListener.of((update) => update.docChanged && changed?.(this.text)),
      TYPING_OVER,
      THEME,
    ];
    this.#view = new cm.EditorView({ doc: text, extensions, root, parent: root });
    // Without this, the view's listeners on the window would outlive its screen.
    addEventListener("hashchange", () => this.#view.destroy(), { once: true });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  clearError() {
    this.#view.dispatch(cm.setDiagnostics(this.#view.state, []));
  }

  /**
   * Marks the place of `error`, if it names one in this text, as in `query:2:7: …`.
   * @param {unknown} error
   */
  markError(error) {
    const found = error instanceof Error && error.message.match(/^(\w+):(\d+):(\d+): (.*)/);
    if (!found) return;
    const [, name, number, column, message] = found;
    const { state } = this.#view;
    if (name !== this.#name || Number(number) > state.doc.lines) return;
    const line = state.doc.line(Number(number));
    // The server counts characters, and JavaScript counts units of UTF-16.
    const before = [...line.text].slice(0, Number(column) - 1).join("");
    const [word] = line.text.slice(before.length).match(/^\S*/) ?? [""];
    const from = line.from + before.length;
    const marks = cm.setDiagnostics(state, [{ from, to: from + word.length, severity: "error", message }]);
    this.#view.dispatch(marks, { selection: { anchor: from }, scrollIntoView: true });
  }
}

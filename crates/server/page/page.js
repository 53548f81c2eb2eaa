// The page of `hence serve`. All data enters the document through `element`, as text and never as markup.

/**
 * @typedef {Node | string | null | undefined | false} Child
 * @typedef {{ text: string, terms: string[] }} Triple
 * @typedef {{ triple: Triple, rule: string | null, premises: number[], source: { file: string, line: number | null } | null }} Step
 * @typedef {{ steps: Step[], goals: number[] }} Proof
 * @typedef {{ terms: string[], inferred: boolean, documents?: { file: string | null, graph: string | null }[] }} Row
 * @typedef {{ term: string, label: string | null, instances: number, has_subclasses: boolean }} Class
 */

const SHOWN_ROWS = 1000;
const SHOWN_DEPTH = 40;
const EXTENSIONS = { csv: "csv", "tab-separated": "tsv", json: "json", xml: "xml", turtle: "ttl" };

/** @type {[string, string][]} */
let prefixes = [];
let latest = 0;

/**
 * @param {string} tag
 * @param {Record<string, unknown>} properties
 * @param {...Child} children
 */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => typeof child === "string" || child instanceof Node));
  return node;
}

/** @param {string} id */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
/** @param {string} text */
const dim = (text) => element("span", { className: "dim" }, text);
/** @param {string} text */
const note = (text) => element("p", { className: "dim" }, text);
/**
 * @param {number} count
 * @param {string} noun
 */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/**
 * @param {string} path
 * @param {Record<string, string>} parameters
 */
async function request(path, parameters, accept = "application/json") {
  const token = sessionStorage.getItem("token");
  const headers = { Accept: accept, ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(path, { method: "POST", headers, body: new URLSearchParams(parameters) });
  byId("token-form").hidden = response.status !== 401;
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/**
 * @param {string} route
 * @param {Record<string, string>} parameters
 */
const ask = async (route, parameters = {}) => (await request(`page/${route}`, parameters)).json();

/** @param {unknown} error */
const failure = (error) => element("pre", { className: "bad", role: "alert" }, error instanceof Error ? error.message : "");

/**
 * Shows what `work` gives, unless something else has been asked for meanwhile.
 * @param {() => Promise<Child[]>} work
 */
async function show(work) {
  const turn = ++latest;
  byId("result").replaceChildren(note("Working…"));
  const children = await work().catch((error) => [failure(error)]);
  if (turn === latest) byId("result").replaceChildren(element("div", {}, ...children));
}

/** @param {string} iri In angle brackets. */
function shorten(iri) {
  const fitting = prefixes.filter(([, namespace]) => iri.startsWith(`<${namespace}`));
  const [best] = fitting.sort((a, b) => b[1].length - a[1].length);
  return best ? `${best[0]}:${iri.slice(best[1].length + 1, -1)}` : iri;
}

/** @param {string} text What the user typed. */
function expand(text) {
  const [, namespace] = prefixes.find(([name]) => text.startsWith(`${name}:`) && !text.includes("://")) ?? [];
  if (namespace) return `<${namespace}${text.slice(text.indexOf(":") + 1)}>`;
  return /^(<|_:|")/.test(text) ? text : `<${text}>`;
}

/**
 * Only an http or https IRI is a link, and it leads to this page's view of the resource.
 * @param {string} text A term in N-Triples.
 */
function term(text) {
  if (/^<https?:/i.test(text)) return element("a", { href: `#resource/${encodeURIComponent(text)}`, title: text }, shorten(text));
  return element("span", {}, /^<[^<]/.test(text) ? shorten(text) : text.replace(/(?<="\^\^)<[^"]*>$/, shorten));
}

/** @param {Proof} proof */
function proofTree({ steps, goals }) {
  const drawn = new Set();
  /** @type {(number: number, depth: number) => HTMLElement} */
  const draw = (number, depth) => {
    const { triple, rule, premises, source } = steps[number];
    const place = source ? ` in ${source.file}${source.line ? `:${source.line}` : ""}` : "";
    const isRepeat = drawn.has(number) && premises.length > 0;
    const reason = rule ? `${rule}${isRepeat ? ", as above" : ""}` : `asserted${place}`;
    const box = element("div", { className: rule ? "step derived" : "step" }, element("code", {}, triple.text), dim(reason));
    const below = () => element("ul", {}, ...premises.map((premise) => draw(premise, (depth + 1) % SHOWN_DEPTH)));
    drawn.add(number);
    if (isRepeat || premises.length === 0) return element("li", {}, box);
    if (depth + 1 < SHOWN_DEPTH) return element("li", {}, box, below());
    const more = element("button", { className: "why", onclick: () => more.replaceWith(below()) }, "go on");
    return element("li", {}, box, " ", more);
  };
  return element("ul", { className: "proof" }, ...goals.map((goal) => draw(goal, 0)));
}

/** @param {string[]} terms */
async function explain([s, p, o]) {
  byId("proof-tree").replaceChildren(await ask("proof", { s, p, o }).then(proofTree, failure));
  document.querySelector("dialog")?.showModal();
}

/** @param {Row[]} rows */
function tripleTable(rows) {
  const lines = rows.map(({ terms, inferred, documents }) => {
    const names = documents?.map(({ file, graph }) => (graph ? shorten(graph) : file?.split("/").pop())).join(" ");
    const why = () => element("button", { className: "why", onclick: () => explain(terms) }, "inferred: why?");
    const cells = [...terms.map(term), inferred ? why() : dim(names || "asserted")];
    return element("tr", { className: inferred ? "inferred" : "asserted" }, ...cells.map((cell) => element("td", {}, cell)));
  });
  return element("table", { className: "triples" }, ...lines);
}

/** @param {string} accept */
const query = (accept) => request("sparql", { query: byId("sparql").value }, `${accept}, text/turtle;q=0.5`);

async function runQuery() {
  const response = await query("text/tab-separated-values");
  const [header, ...rows] = (await response.text()).replace(/\n$/, "").split("\n");
  const shown = rows.slice(0, SHOWN_ROWS);
  const rest = rows.length > SHOWN_ROWS && note(`The first ${SHOWN_ROWS} lines are shown. The download has all.`);
  if (!header.startsWith("?")) return [rest, element("pre", {}, [header, ...shown].join("\n"))];
  /** @type {(tag: string, row: string) => HTMLElement} */
  const line = (tag, row) => element("tr", {}, ...row.split("\t").map((cell) => element(tag, {}, term(cell))));
  return [note(counted(rows.length, "solution")), rest, element("table", {}, line("th", header), ...shown.map((row) => line("td", row)))];
}

async function download() {
  const blob = await (await query(byId("format").value)).blob();
  const [, extension] = Object.entries(EXTENSIONS).find(([name]) => blob.type.includes(name)) ?? [];
  const href = URL.createObjectURL(blob);
  element("a", { href, download: `result.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {string} words */
async function search(words) {
  byId("words").value = words;
  /** @type {{ triples: Row[], groups: number[][], capped: boolean }} */
  const { triples, groups, capped } = await ask("search", { query: words });
  const tables = groups.flatMap((group, at) => [element("h3", {}, `Group ${at + 1}`), tripleTable(group.map((n) => triples[n]))]);
  return [note(counted(groups.length, "group") + (capped ? ". The result is capped; a narrower search shows all." : "")), ...tables];
}

/** @param {string} text */
async function resource(text) {
  byId("term").value = shorten(text);
  /** @type {{ label: string | null, lists: { triples: Row[], capped: boolean }[] }} */
  const { label, lists } = await ask("resource", { term: text });
  const iri = text.slice(1, -1);
  const address = /^<https?:/i.test(text) ? element("a", { href: iri, rel: "noreferrer", target: "_blank" }, iri) : text;
  const sections = lists.flatMap(({ triples, capped }, at) => {
    const title = `As ${["subject", "object", "predicate"][at]}${capped ? `, the first ${triples.length}` : ""}`;
    return triples.length > 0 ? [element("h3", {}, title), tripleTable(triples)] : [];
  });
  return [element("h2", {}, label ?? shorten(text)), element("code", {}, address), ...sections];
}

/**
 * @param {string} [parent]
 * @returns {Promise<HTMLElement>}
 */
async function classList(parent) {
  /** @type {{ classes: Class[], capped: boolean }} */
  const { classes, capped } = await ask("classes", parent ? { parent } : {});
  const items = classes.map((found) => {
    const line = [term(found.term), " ", dim(`${found.label ? `${found.label} · ` : ""}${counted(found.instances, "instance")}`)];
    if (!found.has_subclasses) return element("li", {}, element("span", {}, ...line));
    const details = element("details", {}, element("summary", {}, ...line));
    details.addEventListener("toggle", async () => details.append(await classList(found.term).catch(failure)), { once: true });
    return element("li", {}, details);
  });
  return element("ul", { className: parent ? "" : "classes" }, ...items, capped && element("li", {}, dim("and more")));
}

async function check() {
  /**
   * @type {{ verdict: string, regime: string, proof: Proof | null, notes: string[],
   *   failures: { triples: Triple[], near_miss: Triple | null }[], clashes: { message: string, proof: Proof }[] }}
   */
  const report = await ask("check", { premise: byId("premise").value, conclusion: byId("conclusion").value });
  const no = report.regime === "owl2rl" ? "No: it is not derivable in OWL 2 RL" : `No: it does not follow under ${report.regime}`;
  const titles = { entailed: `Yes: it follows under ${report.regime}`, inconsistent: "The premise is inconsistent, so anything follows" };
  const title = Object.entries(titles).find(([verdict]) => verdict === report.verdict)?.[1] ?? no;
  return [
    element("h2", { className: report.verdict === "entailed" ? "good" : "bad" }, title),
    report.proof && proofTree(report.proof),
    ...report.failures.flatMap(({ triples, near_miss }) => [
      element("h3", {}, triples.length > 1 ? "No choice of blank nodes makes these hold together" : "This does not follow"),
      element("pre", {}, triples.map(({ text }) => `${text} .`).join("\n")),
      near_miss && note(`A near miss does follow: ${near_miss.text} .`),
    ]),
    ...report.clashes.flatMap(({ message, proof }) => [element("h3", {}, message), proofTree(proof)]),
    ...report.notes.map(note),
  ];
}

/** Shows the view that the address names, as in `#search/oak`. */
function route() {
  const [name, argument] = location.hash.slice(1).split("/");
  const view = ["search", "resource", "classes", "check"].includes(name) ? name : "query";
  document.querySelectorAll(".view").forEach((node) => node.toggleAttribute("hidden", node.id !== view));
  document.querySelectorAll("nav a").forEach((link) => (link.ariaCurrent = link.getAttribute("href") === `#${view}` ? "page" : null));
  show(async () => {
    const { regime, writable, ...info } = await ask("info");
    prefixes = info.prefixes;
    byId("about").textContent = `${regime} · ${writable ? "writable" : "read-only"}`;
    if (view === "classes") return [await classList()];
    if (!argument) return [];
    return (view === "search" ? search : resource)(decodeURIComponent(argument));
  });
}

/**
 * @param {string} view
 * @param {string} argument
 */
function go(view, argument) {
  history.pushState(null, "", `#${view}/${encodeURIComponent(argument)}`);
  route();
}

const actions = {
  query: () => show(runQuery),
  search: () => go("search", byId("words").value),
  resource: () => go("resource", expand(byId("term").value.trim())),
  check: () => show(check),
  "token-form": () => {
    sessionStorage.setItem("token", byId("token").value.trim());
    route();
  },
};
for (const [id, action] of Object.entries(actions)) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
  byId(id).addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) action();
  });
}
byId("download").addEventListener("click", () => download().catch((error) => show(() => Promise.reject(error))));
addEventListener("hashchange", route);
route();

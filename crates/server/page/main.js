// The page of `hence serve`: it shows the screen that the URL names.

import { currentAddress } from "./address.js";
import { element, failure } from "./dom.js";
import { info, loadInfo } from "./info.js";
import { showClashes } from "./screens/clashes.js";
import { showClasses } from "./screens/classes.js";
import { showOverview } from "./screens/overview.js";
import { showProof } from "./screens/proof.js";
import { showResource } from "./screens/resource.js";
import { showSearch } from "./screens/search.js";
import { abortRequests, useToken } from "./server.js";

/** @typedef {(screen: HTMLElement, parameters: URLSearchParams) => Promise<void>} Screen */

/**
 * The screens with an editor are large, and are fetched when they are wanted.
 * @type {Map<string, () => Promise<Screen>>}
 */
const SCREENS = new Map([
  ["search", async () => showSearch],
  ["resource", async () => showResource],
  ["proof", async () => showProof],
  ["classes", async () => showClasses],
  ["clashes", async () => showClashes],
  ["query", async () => (await import("./screens/query.js")).showQuery],
  ["check", async () => (await import("./screens/check.js")).showCheck],
]);

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

async function route() {
  abortRequests();
  const { screen: name, parameters } = currentAddress();
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.getAttribute("href") === `#${name}` ? "page" : null;
  }
  const subject = parameters.get("q") ?? parameters.get("term");
  document.title = [subject?.slice(0, 80), name, "hence"].filter(Boolean).join(" · ");
  // Each visit has an element of its own, so that a late answer lands in one that is gone.
  const screen = element("div", { ariaBusy: "true" });
  byId("screen").replaceChildren(screen);
  byId("screen").focus({ preventScroll: true });
  try {
    await loadInfo();
    byId("about").textContent = `${info.regime} · ${info.writable ? "writable" : "read-only"}`;
    const show = (await SCREENS.get(name)?.()) ?? showOverview;
    if (screen.isConnected) await show(screen, parameters);
  } catch (error) {
    screen.append(failure(error));
  }
  screen.ariaBusy = "false";
}

const token = /** @type {HTMLInputElement} */ (byId("token"));
addEventListener("unauthorized", () => {
  byId("token-form").hidden = false;
  token.focus();
});
byId("token-form").addEventListener("submit", (event) => {
  event.preventDefault();
  useToken(token.value.trim());
  token.value = "";
  byId("token-form").hidden = true;
  route();
});
addEventListener("hashchange", route);
route();

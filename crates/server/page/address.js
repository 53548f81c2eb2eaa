// The page's state is in the fragment of its URL, as in `#search?q=oak`, which no server is sent.

/** @typedef {Record<string, string | null | undefined>} State */

/**
 * @param {string} screen
 * @param {State} state
 */
export function address(screen, state = {}) {
  const parameters = new URLSearchParams();
  for (const [name, value] of Object.entries(state)) {
    if (typeof value === "string") parameters.set(name, value);
  }
  return parameters.size > 0 ? `#${screen}?${parameters}` : `#${screen}`;
}

export function currentAddress() {
  const [screen, ...rest] = location.hash.slice(1).split("?");
  return { screen, parameters: new URLSearchParams(rest.join("?")) };
}

/**
 * Makes `target` the URL of what is shown already.
 * @param {string} target
 */
export function remember(target) {
  if (location.hash !== target) history.pushState(null, "", target);
}

/**
 * Shows `target` anew, even if it is the present address.
 * @param {string} target
 */
export function go(target) {
  remember(target);
  dispatchEvent(new HashChangeEvent("hashchange"));
}

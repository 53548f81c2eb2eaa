// Requests to the server. It stops the work on a request that is aborted.

/** @typedef {Record<string, string | number | string[] | undefined>} Fields */

let screen = new AbortController();

/** Aborts the requests of the screen that is being left. */
export function abortRequests() {
  screen.abort();
  screen = new AbortController();
}

/** @param {string} token */
export const useToken = (token) => sessionStorage.setItem("token", token);

/**
 * Fires `unauthorized` at the window if the server wants a token.
 * @param {string} path
 * @param {Fields} fields
 * @param {{ accept: string, signal?: AbortSignal }} options
 */
export async function request(path, fields, { accept, signal }) {
  const body = new URLSearchParams();
  for (const [name, values] of Object.entries(fields)) {
    for (const value of [values ?? []].flat()) body.append(name, String(value));
  }
  const headers = new Headers({ Accept: accept });
  const token = sessionStorage.getItem("token");
  if (token) headers.set("Authorization", `Bearer ${token}`);
  const either = AbortSignal.any(signal ? [screen.signal, signal] : [screen.signal]);
  const response = await fetch(path, { method: "POST", headers, body, signal: either });
  if (response.status === 401) dispatchEvent(new Event("unauthorized"));
  if (!response.ok) throw new Error((await response.text()).trimEnd());
  return response;
}

/**
 * Asks one of the page's own routes.
 * @param {string} route
 * @param {Fields} fields
 * @param {AbortSignal} [signal]
 */
export async function ask(route, fields = {}, signal = undefined) {
  const response = await request(`page/${route}`, fields, { accept: "application/json", signal });
  return response.json();
}

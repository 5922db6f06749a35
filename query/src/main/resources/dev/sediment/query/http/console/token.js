// The bearer token, and the prompt for it.
import { byId, field } from "./dom.js";

const KEY = "sediment.token";
const dialog = /** @type {HTMLDialogElement} */ (byId("token-dialog"));

/** @type {Promise<void> | undefined} */
let asking;

export function token() {
  return sessionStorage.getItem(KEY);
}

/**
 * Resolves once there is another token to try. Requests that fail together share one prompt.
 * @param {string | null} refused
 */
export async function replaceToken(refused) {
  if (!asking && token() !== refused) return;
  asking ??= new Promise((resolve) => {
    byId("token-error").hidden = refused === null;
    byId("token-form").onsubmit = (event) => {
      event.preventDefault();
      sessionStorage.setItem(KEY, field("token").value.trim());
      field("token").value = "";
      asking = undefined;
      dialog.close();
      resolve();
    };
    dialog.showModal();
  });
  await asking;
}

// Nothing works without the token, so Escape does not dismiss the prompt.
dialog.addEventListener("close", () => {
  if (asking && !dialog.open) dialog.showModal();
});

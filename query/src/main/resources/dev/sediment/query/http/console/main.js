// Starts the console, keeps the view on show up to date, and switches themes.
import { call, messageOf } from "./api.js";
import { byId, setText } from "./dom.js";
import { focusQuery, startExploring } from "./explore.js";
import * as graph from "./graph.js";
import * as picture from "./picture.js";
import { showSchema, showSchemaFailure, startSchema } from "./schema.js";
import { showStatus, showStatusFailure } from "./status.js";
import { currentView, startViews } from "./views.js";

/** @import {Stats} from "./stats.js" */

const POLL_MS = 1000;
const THEME = "sediment.theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

function theme() {
  return localStorage.getItem(THEME) ?? (systemIsDark.matches ? "dark" : "light");
}

function applyTheme() {
  document.documentElement.dataset.theme = theme();
  setText("theme", theme() === "dark" ? "Light theme" : "Dark theme");
  graph.restyle();
  picture.restyle();
}

/** Asks for the figures that cost no rows. A view reads more when they show a change. */
async function refresh() {
  try {
    /** @type {Stats} */
    const stats = await call("v1/stats", { counts: "false" });
    showHealth(stats.ready ? "Ready" : "Not ready", stats.ready ? "good" : "busy");
    if (currentView() === "schema") showSchema(stats);
    else if (currentView() === "status") showStatus(stats);
  } catch (error) {
    showHealth("No answer", "bad");
    showSchemaFailure(messageOf(error));
    showStatusFailure(messageOf(error));
  }
}

async function poll() {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    if (!document.hidden) await refresh();
  }
}

/**
 * @param {string} text
 * @param {string} tone
 */
function showHealth(text, tone) {
  setText("health", text);
  byId("health").className = `pill ${tone}`;
}

byId("theme").addEventListener("click", () => {
  localStorage.setItem(THEME, theme() === "dark" ? "light" : "dark");
  applyTheme();
});
systemIsDark.addEventListener("change", applyTheme);
addEventListener("keydown", (event) => {
  const typing =
    event.target instanceof Element && event.target.matches("textarea, input:not([type=radio])");
  if (event.key === "/" && !typing && currentView() !== "status") {
    event.preventDefault();
    focusQuery();
  }
});

applyTheme();
startExploring();
startSchema();
startViews(refresh);
focusQuery();
poll();

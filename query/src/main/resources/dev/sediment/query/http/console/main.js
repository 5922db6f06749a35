// Starts the console, and switches views and themes.
import { byId, setText } from "./dom.js";
import { focusQuery, startExploring } from "./explore.js";
import { fit, restyle } from "./graph.js";
import { refreshStatus, watchStatus } from "./status.js";

const THEME = "sediment.theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

function theme() {
  return localStorage.getItem(THEME) ?? (systemIsDark.matches ? "dark" : "light");
}

function applyTheme() {
  document.documentElement.dataset.theme = theme();
  setText("theme", theme() === "dark" ? "Light theme" : "Dark theme");
  restyle();
}

function showView() {
  const current = location.hash === "#status" ? "status" : "explore";
  for (const view of ["explore", "status"]) {
    byId(view).hidden = view !== current;
    byId(`to-${view}`).ariaCurrent = view === current ? "page" : null;
  }
}

byId("theme").addEventListener("click", () => {
  localStorage.setItem(THEME, theme() === "dark" ? "light" : "dark");
  applyTheme();
});
systemIsDark.addEventListener("change", applyTheme);
addEventListener("hashchange", () => {
  showView();
  if (byId("status").hidden) fit();
  else refreshStatus();
});
addEventListener("resize", fit);
addEventListener("keydown", (event) => {
  const typing =
    event.target instanceof Element && event.target.matches("textarea, input:not([type=radio])");
  if (event.key === "/" && !typing && !byId("explore").hidden) {
    event.preventDefault();
    focusQuery();
  }
});

applyTheme();
showView();
startExploring();
focusQuery();
watchStatus();

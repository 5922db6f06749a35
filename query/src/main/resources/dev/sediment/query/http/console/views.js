// Which view is on show. The address names it, so that the browser's Back button works.
import { byId } from "./dom.js";

/** The elements of each view. The first view is the start page. */
const PARTS = {
  schema: ["explore", "schema-panel", "types"],
  explore: ["explore", "results", "details"],
  status: ["status"],
};

/** @typedef {keyof typeof PARTS} View */

const VIEWS = /** @type {View[]} */ (Object.keys(PARTS));
/** @type {() => void} */
let onShow = () => {};

/** @param {() => void} listener is called whenever a view comes on show */
export function startViews(listener) {
  onShow = listener;
  addEventListener("hashchange", show);
  show();
}

export function currentView() {
  return VIEWS.find((view) => location.hash === `#${view}`) ?? VIEWS[0];
}

/** @param {View} view is on show when this returns, so that it can be measured */
export function goTo(view) {
  if (view === currentView()) return;
  history.pushState(null, "", `#${view}`);
  show();
}

function show() {
  const current = currentView();
  for (const id of Object.values(PARTS).flat()) byId(id).hidden = !PARTS[current].includes(id);
  for (const view of VIEWS) byId(`to-${view}`).ariaCurrent = view === current ? "page" : null;
  onShow();
}

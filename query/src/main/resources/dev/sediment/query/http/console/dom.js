// Builds the page from nodes. Stored text only ever becomes a text node, never markup.

/** @typedef {Node | string} Child */

const PREVIEWED_PROPERTIES = 12;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...Child} children
 */
export function el(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id of an input, select or text area */
export function field(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * @param {string} className
 * @param {() => unknown} action
 * @param {...Child} label
 */
export function button(className, action, ...label) {
  const element = el("button", className, ...label);
  element.type = "button";
  element.addEventListener("click", action);
  return element;
}

/**
 * @param {string[]} headings
 * @param {Child[][]} rows
 */
export function table(headings, rows) {
  const head = el("tr", "", ...headings.map((heading) => el("th", "", heading)));
  const body = rows.map((row) => el("tr", "", ...row.map((cell) => el("td", "", cell))));
  return el("table", "", el("thead", "", head), el("tbody", "", ...body));
}

/**
 * As many properties as fit on one line.
 * @param {Record<string, unknown>} properties
 */
export function preview(properties) {
  const pairs = Object.entries(properties)
    .slice(0, PREVIEWED_PROPERTIES)
    .flatMap(([name, value]) => [el("span", "hint", brief(name, 40)), ` ${brief(value, 40)} `]);
  return el("div", "preview", ...pairs);
}

/**
 * Shows the text in a notice, or hides the notice if there is none.
 * @param {string} id
 * @param {string} text
 */
export function notify(id, text) {
  setText(id, text);
  byId(id).hidden = text === "";
}

/**
 * Leaves equal text alone, so that a screen reader does not repeat it.
 * @param {string} id
 * @param {string} text
 */
export function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/**
 * Spells any JSON value, cut to a length.
 * @param {unknown} value
 * @param {number} length
 */
export function brief(value, length) {
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return text.length <= length ? text : `${text.slice(0, length).replace(/\p{Surrogate}$/u, "")}…`;
}

/** @param {number} count */
export function number(count) {
  return count.toLocaleString("en");
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} many
 */
export function counted(count, one, many = `${one}s`) {
  return `${number(count)} ${count === 1 ? one : many}`;
}

// One colour for each entity type, in the order that types are first seen.
import { brief, el } from "./dom.js";

const PALETTE = [
  "#3f8fd2",
  "#e8893a",
  "#3fae83",
  "#a474d6",
  "#df5f7d",
  "#c9a92c",
  "#36b3c2",
  "#8b98a8",
];
const GOLDEN_ANGLE = 137.5;

/** @type {Map<string, string>} */
const colours = new Map();

/** @param {string} type */
export function colourOf(type) {
  const colour =
    colours.get(type) ??
    PALETTE[colours.size] ??
    `hsl(${Math.round(colours.size * GOLDEN_ANGLE) % 360}, 50%, 55%)`;
  colours.set(type, colour);
  return colour;
}

/** @param {string} type */
export function typeBadge(type) {
  const dot = el("span", "dot");
  dot.style.background = colourOf(type);
  return el("span", "", dot, brief(type, 40));
}

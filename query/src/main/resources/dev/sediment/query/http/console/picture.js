// Draws the schema: a box for each type of entity, and an arrow for each kind of relationship.
import { applyStyles, fitWithin, newCanvas } from "./canvas.js";
import { colourOf } from "./colours.js";
import { brief, byId, el, number } from "./dom.js";
import { byForce } from "./layout.js";
import { tangles } from "./tangles.js";

/** @import {EntityType, RelationshipType, Schema} from "./api.js" */

const MOST_TYPES = 150;
const MOST_ARROWS = 300;
/** With more arrows than this, only those of a pointed-at type have labels. */
const LABELLED = 40;
const FONT_SIZE = 15;
/** A picture with labels is laid out up to this many times, and the clearest is kept. */
const LAYOUTS = 12;

const container = byId("schema-picture");
const cy = newCanvas(container);
const ruler = /** @type {CanvasRenderingContext2D} */ (el("canvas", "").getContext("2d"));
/** @type {"wide" | "tall" | undefined} the window that the elements are laid out for, if any */
let placedFor;

/** @param {(type: EntityType | RelationshipType) => void} onChoose */
export function listen(onChoose) {
  new ResizeObserver(fit).observe(container);
  cy.on("tap", "node, edge", (event) => onChoose(event.target.data("type")));
  cy.on("mouseover mouseout", "node", (event) =>
    event.target.connectedEdges().toggleClass("near", event.type === "mouseover"),
  );
}

/**
 * Draws the first types of each list. If only counts have changed, nothing moves.
 * @param {Schema} schema
 * @returns {boolean} whether that is all of them
 */
export function draw({ entities, relationships }) {
  const types = entities.slice(0, MOST_TYPES);
  const names = new Set(types.map(({ type }) => type));
  const arrows = relationships
    .filter(({ from, to }) => names.has(from) && names.has(to))
    .slice(0, MOST_ARROWS);
  /** @type {Map<string, number>} */
  const loops = new Map();
  const elements = [
    ...types.map((each) => ({
      id: idOf(each.type),
      type: each,
      label: labelOf(each),
      colour: colourOf(each.type),
      width: widthOf(labelOf(each)),
    })),
    ...arrows.map((each) => {
      const loop = each.from === each.to ? (loops.get(each.from) ?? 0) : 0;
      if (each.from === each.to) loops.set(each.from, loop + 1);
      return {
        id: idOf(each.type, each.from, each.to),
        source: idOf(each.from),
        target: idOf(each.to),
        type: each,
        label: labelOf(each).replace("\n", each.from === each.to ? "  " : "\n"),
        // Each further loop of a type lies well outside the last.
        loopSize: 60 + 4 * loop,
      };
    }),
  ];
  if (
    elements.length === cy.elements().length &&
    elements.every(({ id }) => cy.getElementById(id).nonempty())
  ) {
    cy.batch(() => elements.forEach((data) => cy.getElementById(data.id).data(data)));
  } else {
    cy.elements().remove();
    cy.add(elements.map((data) => ({ data })));
    cy.edges().toggleClass("labelled", arrows.length <= LABELLED);
    placedFor = undefined;
    fit();
  }
  return types.length === entities.length && arrows.length === relationships.length;
}

/** Lays out what is new, which needs the picture to be on show, and brings all of it into view. */
export function fit() {
  if (cy.resize().width() === 0) return;
  const shape = cy.width() > cy.height() ? "wide" : "tall";
  if (shape !== placedFor)
    arrange(shape === "wide" && cy.edges().length <= LABELLED ? roomy() : 180);
  placedFor = shape;
  fitWithin(cy, 1.3);
}

export function restyle() {
  const towardsPanel = document.documentElement.dataset.theme === "dark" ? 0.85 : -1;
  applyStyles(cy, () => [
    {
      selector: "node",
      style: {
        shape: "round-rectangle",
        width: "data(width)",
        height: 50,
        "background-blacken": 0.82 * towardsPanel,
        "border-width": 2,
        "border-color": "data(colour)",
        "font-size": FONT_SIZE,
        "text-valign": "center",
        "text-margin-y": 0,
        "text-outline-width": 0,
        "text-wrap": "wrap",
        "line-height": 1.25,
      },
    },
    { selector: "node.pointed", style: { "background-blacken": 0.6 * towardsPanel } },
    {
      selector: "edge",
      style: {
        width: 1.6,
        "arrow-scale": 1.1,
        "control-point-step-size": 130,
        "font-size": 12,
        "text-rotation": "none",
        "text-wrap": "wrap",
        "line-height": 1.2,
        "text-events": "yes",
      },
    },
    {
      selector: "edge:loop",
      style: {
        "loop-direction": "0deg",
        "loop-sweep": "60deg",
        "control-point-step-size": "data(loopSize)",
        "text-margin-y": -11,
      },
    },
    { selector: "edge.below", style: { "loop-direction": "180deg", "text-margin-y": 11 } },
  ]);
}

/** Returns a length for arrows at which the longest label leaves some of its arrow in sight. */
function roomy() {
  return Math.max(300, ...cy.edges().map((edge) => 120 + widthOf(edge.data("label"))));
}

/** @param {number} length what a typical arrow should have */
function arrange(length) {
  const layouts = cy.edges().length <= LABELLED ? LAYOUTS : 1;
  let best = { faults: Infinity, positions: cy.nodes().map((node) => node.position()) };
  for (let variant = 0; variant < layouts && best.faults > 0; variant++) {
    byForce(cy, length, variant);
    const faults = layouts > 1 ? tangles(cy) : 0;
    if (faults < best.faults) {
      best = { faults, positions: cy.nodes().map((node) => ({ ...node.position() })) };
    }
  }
  cy.nodes().positions((_node, index) => best.positions[index]);
  // A loop goes on the side that has fewer other arrows.
  for (const loop of cy.edges(":loop")) {
    const y = loop.source().position("y");
    const others = loop.source().neighborhood().nodes();
    const pull = others.reduce((sum, other) => sum + Math.sign(other.position("y") - y), 0);
    loop.toggleClass("below", pull < 0);
  }
}

/** @param {...string} names */
function idOf(...names) {
  return JSON.stringify(names);
}

/** @param {EntityType | RelationshipType} type */
function labelOf({ type, count }) {
  const name = brief(type.replace(/\s+/g, " "), 24);
  return count === undefined ? name : `${name}\n${number(count)}`;
}

/** @param {string} label */
function widthOf(label) {
  ruler.font = `${FONT_SIZE}px ${getComputedStyle(container).fontFamily}`;
  return 28 + Math.max(50, ...label.split("\n").map((line) => ruler.measureText(line).width));
}

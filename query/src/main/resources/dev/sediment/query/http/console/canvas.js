// What the two Cytoscape drawings share: the schema's and a result's.
import cytoscape from "./cytoscape.js";

/** @import {Core, StylesheetJson} from "cytoscape" */

/** @param {HTMLElement} container */
export function newCanvas(container) {
  const cy = cytoscape({
    container,
    minZoom: 0.1,
    maxZoom: 4,
    boxSelectionEnabled: false,
    autounselectify: true,
  });
  cy.on("mouseover mouseout", "node, edge", (event) => {
    const over = event.type === "mouseover";
    event.target.toggleClass("pointed", over);
    container.classList.toggle("pointing", over);
  });
  return cy;
}

/**
 * @param {Core} cy
 * @param {number} mostZoom
 */
export function fitWithin(cy, mostZoom) {
  cy.resize().fit(undefined, Math.min(40, cy.width() / 30));
  if (cy.zoom() > mostZoom) cy.zoom(mostZoom).center();
}

/**
 * Takes the colours from the page's theme.
 * @param {Core} cy
 * @param {(colours: {text: string, accent: string}) => StylesheetJson} ownStyles
 */
export function applyStyles(cy, ownStyles) {
  const container = /** @type {HTMLElement} */ (cy.container());
  // A canvas cannot use a CSS variable, so let an element resolve it.
  const [text, muted, panel, edge, accent] = ["text", "muted", "panel", "edge", "accent"].map(
    (name) => {
      container.style.color = `var(--${name})`;
      return getComputedStyle(container).color;
    },
  );
  const label = {
    "font-family": getComputedStyle(container).fontFamily,
    "min-zoomed-font-size": 5,
  };
  cy.style([
    {
      selector: "node",
      style: {
        ...label,
        label: "data(label)",
        color: text,
        "font-size": 13,
        "text-valign": "bottom",
        "text-margin-y": 5,
        "text-outline-color": panel,
        "text-outline-width": 2,
        "background-color": "data(colour)",
        width: 24,
        height: 24,
      },
    },
    {
      selector: "edge",
      style: {
        ...label,
        color: muted,
        "font-size": 11,
        "text-rotation": "autorotate",
        "text-background-color": panel,
        "text-background-opacity": 1,
        "text-background-padding": "2px",
        width: 1.2,
        "curve-style": "bezier",
        "control-point-step-size": 24,
        "line-color": edge,
        "target-arrow-color": edge,
        "target-arrow-shape": "triangle",
        "arrow-scale": 0.8,
      },
    },
    ...ownStyles({ text, accent }),
    { selector: "edge.labelled, edge.near, edge.pointed", style: { label: "data(label)" } },
    {
      selector: "edge.near",
      style: { "line-color": accent, "target-arrow-color": accent, "z-index": 1 },
    },
    { selector: "edge.pointed", style: { width: 2.5 } },
  ]);
}

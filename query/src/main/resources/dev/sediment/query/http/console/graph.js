// Draws entities and relationships with Cytoscape, and is the record of what is on show.
import cytoscape from "./cytoscape.js";
import { colourOf, typeBadge } from "./colours.js";
import { brief, byId, el } from "./dom.js";
import { byForce, inLine, inRings } from "./layout.js";
import { keyOf } from "./queries.js";

/** @import {Entity, Relationship} from "./api.js" */

/** With more relationships than this, only a selected or pointed-at one has a label. */
const LABELLED = 24;
const MAX_FIT_ZOOM = 1.4;
/** @type {Record<string, number | undefined>} */
const ARROWS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

const container = byId("graph");
const cy = cytoscape({
  container,
  minZoom: 0.1,
  maxZoom: 4,
  boxSelectionEnabled: false,
  autounselectify: true,
});

/**
 * @param {(record?: Entity | Relationship) => void} onSelect
 * @param {(entity: Entity) => void} onExpand
 */
export function listen(onSelect, onExpand) {
  cy.on("tap", (event) => onSelect(event.target === cy ? undefined : event.target.data("record")));
  cy.on("dbltap", "node", (event) => onExpand(event.target.data("record")));
  cy.on("mouseover mouseout", "node, edge", (event) => {
    const over = event.type === "mouseover";
    event.target.toggleClass("pointed", over);
    container.classList.toggle("pointing", over);
  });
  container.addEventListener("keydown", (event) => {
    const nodes = cy.nodes().toArray();
    const at = nodes.findIndex((node) => node.hasClass("chosen"));
    const step = ARROWS[event.key];
    if (step && nodes.length > 0) {
      event.preventDefault();
      onSelect(nodes[at < 0 ? 0 : (at + step + nodes.length) % nodes.length].data("record"));
    } else if (event.key === "Enter" && at >= 0) {
      onExpand(nodes[at].data("record"));
    } else if (event.key === "Escape") {
      onSelect();
    }
  });
}

export function clear() {
  cy.elements().remove();
}

/**
 * Adds what is new, and refreshes the rest. A relationship needs both its ends.
 * @param {Entity[]} entities
 * @param {Relationship[]} relationships
 */
export function add(entities, relationships) {
  cy.batch(() => {
    for (const record of entities) {
      const data = {
        record,
        label: brief(record.name ?? record.id, 24),
        colour: colourOf(record.type),
      };
      if (node(record.id).empty())
        cy.add({ data: { ...data, id: keyOf(record) }, classes: "unplaced" });
      else node(record.id).data(data);
    }
    for (const record of relationships) {
      if (node(record.from).empty() || node(record.to).empty()) continue;
      elementOf(record).remove();
      const ends = { source: node(record.from).id(), target: node(record.to).id() };
      cy.add({ data: { ...ends, id: keyOf(record), record, label: brief(record.type, 24) } });
    }
    cy.edges().toggleClass("labelled", cy.edges().length <= LABELLED);
  });
  const types = new Set(shown().entities.map((entity) => entity.type));
  byId("legend").replaceChildren(
    ...[...types]
      .sort()
      .slice(0, 16)
      .map((type) => el("li", "", typeBadge(type))),
  );
}

/** @returns {{entities: Entity[], relationships: Relationship[]}} */
export function shown() {
  return {
    entities: cy.nodes().map((each) => each.data("record")),
    relationships: cy.edges().map((each) => each.data("record")),
  };
}

/**
 * @param {string} id
 * @returns {Entity | undefined}
 */
export function entity(id) {
  return node(id).data("record");
}

/** @param {Entity | Relationship} [record] */
export function highlight(record) {
  cy.elements().removeClass("chosen near");
  if (record) elementOf(record).addClass("chosen").connectedEdges().addClass("near");
}

/** Lays everything out anew. */
export function arrange() {
  place(() => byForce(cy));
}

/** Lays the entities out in their order, as for a path. */
export function arrangeInLine() {
  place(() => inLine(cy));
}

/**
 * Places what was added around an entity, and leaves the rest where it is.
 * @param {Entity} centre
 */
export function arrangeAround(centre) {
  place(() => inRings(node(centre.id)[0], cy.nodes(".unplaced").not(node(centre.id)).nodes()));
}

export function fit() {
  cy.resize().fit(undefined, 40);
  if (cy.zoom() > MAX_FIT_ZOOM) cy.zoom(MAX_FIT_ZOOM).center();
}

/** Takes the colours from the page's theme. */
export function restyle() {
  const [text, muted, panel, edge, accent] = ["text", "muted", "panel", "edge", "accent"].map(
    themeColour,
  );
  const font = { "font-family": getComputedStyle(container).fontFamily, "min-zoomed-font-size": 5 };
  const halo = { "text-outline-color": panel, "text-outline-width": 2 };
  cy.style([
    {
      selector: "node",
      style: {
        ...font,
        ...halo,
        label: "data(label)",
        color: text,
        "font-size": 13,
        "text-valign": "bottom",
        "text-margin-y": 5,
        "background-color": "data(colour)",
        width: 24,
        height: 24,
      },
    },
    {
      selector: "edge",
      style: {
        ...font,
        ...halo,
        color: muted,
        "font-size": 10,
        "text-rotation": "autorotate",
        width: 1.2,
        "curve-style": "bezier",
        "control-point-step-size": 24,
        "line-color": edge,
        "target-arrow-color": edge,
        "target-arrow-shape": "triangle",
        "arrow-scale": 0.8,
      },
    },
    { selector: "edge.labelled, edge.chosen, edge.pointed", style: { label: "data(label)" } },
    {
      selector: "edge.near, edge.chosen",
      style: { "line-color": accent, "target-arrow-color": accent, "z-index": 1 },
    },
    { selector: "edge.chosen, edge.pointed", style: { width: 2.5 } },
    {
      selector: "node.chosen",
      style: {
        width: 32,
        height: 32,
        "border-width": 3,
        "border-color": text,
        "font-weight": "bold",
      },
    },
  ]);
}

/** @param {() => void} layout */
function place(layout) {
  cy.resize();
  layout();
  cy.nodes().removeClass("unplaced");
  fit();
}

/**
 * A canvas cannot use a CSS variable, so let an element resolve it.
 * @param {string} name
 */
function themeColour(name) {
  container.style.color = `var(--${name})`;
  return getComputedStyle(container).color;
}

/** @param {string} id */
function node(id) {
  return cy.getElementById(keyOf({ id }));
}

/** @param {Entity | Relationship} record */
function elementOf(record) {
  return cy.getElementById(keyOf(record));
}

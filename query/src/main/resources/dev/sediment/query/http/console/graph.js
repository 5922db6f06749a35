// Draws entities and relationships with Cytoscape, and is the record of what is on show.
import { applyStyles, fitWithin, newCanvas } from "./canvas.js";
import { colourOf, typeBadge } from "./colours.js";
import { brief, byId, el } from "./dom.js";
import { byForce, inLine, inRings } from "./layout.js";
import { keyOf } from "./queries.js";

/** @import {Entity, Relationship} from "./api.js" */

/** Up to so many relationships all have labels. Of more, some of each type do until one zooms in. */
const LABELLED = 60;
const LABELLED_OF_A_TYPE = 6;
const MAX_FIT_ZOOM = 1.4;
const MOST_IN_LEGEND = 16;
/** @type {Record<string, number | undefined>} */
const ARROWS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

const container = byId("graph");
const cy = newCanvas(container);

/**
 * @param {(record?: Entity | Relationship) => void} onSelect
 * @param {(entity: Entity) => void} onExpand
 */
export function listen(onSelect, onExpand) {
  cy.on("tap", (event) => onSelect(event.target === cy ? undefined : event.target.data("record")));
  cy.on("dbltap", "node", (event) => onExpand(event.target.data("record")));
  new ResizeObserver(fit).observe(container);
  cy.on("zoom", labelRelationships);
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
  });
  labelRelationships();
  showLegend();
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
  fitWithin(cy, MAX_FIT_ZOOM);
}

export function restyle() {
  applyStyles(cy, ({ text, accent }) => [
    {
      selector: "edge.chosen",
      style: {
        label: "data(label)",
        width: 2.5,
        "line-color": accent,
        "target-arrow-color": accent,
        "z-index": 1,
      },
    },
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

function labelRelationships() {
  const all = cy.edges().length <= LABELLED || cy.zoom() > MAX_FIT_ZOOM;
  /** @type {Map<string, number>} */
  const seen = new Map();
  cy.batch(() =>
    cy.edges().forEach((edge) => {
      const earlier = seen.get(edge.data("label")) ?? 0;
      seen.set(edge.data("label"), earlier + 1);
      edge.toggleClass("labelled", all || earlier < LABELLED_OF_A_TYPE);
    }),
  );
}

function showLegend() {
  const { entities, relationships } = shown();
  /** @type {(records: {type: string}[], badge: (type: string) => Node | string) => Node[]} */
  const items = (records, badge) => {
    const types = [...new Set(records.map(({ type }) => type))].sort();
    const left = types.length - MOST_IN_LEGEND;
    return [
      ...types.slice(0, MOST_IN_LEGEND).map(badge),
      ...(left > 0 ? [`${left} more`] : []),
    ].map((item) => el("li", "", item));
  };
  byId("legend").replaceChildren(
    ...items(entities, typeBadge),
    ...items(relationships, (type) => `→ ${brief(type, 40)}`),
  );
}

/** @param {() => void} layout */
function place(layout) {
  cy.resize();
  layout();
  cy.nodes().removeClass("unplaced");
  fit();
}

/** @param {string} id */
function node(id) {
  return cy.getElementById(keyOf({ id }));
}

/** @param {Entity | Relationship} record */
function elementOf(record) {
  return cy.getElementById(keyOf(record));
}

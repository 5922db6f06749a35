// The side panel: everything about the selected entity or relationship, or about a type.
import { typeBadge } from "./colours.js";
import { brief, button, byId, counted, el, number } from "./dom.js";
import { isRelationship } from "./queries.js";

/**
 * @import {Entity, EntityType, Relationship, RelationshipType} from "./api.js"
 *
 * @typedef {object} Neighbourhood
 * @property {number | null} [total] null if it could not be counted
 * @property {number} shown
 * @property {boolean} complete
 *
 * @typedef {object} Actions
 * @property {(entity: Entity) => void} expand
 * @property {(end: "from" | "to", id: string) => void} setPathEnd
 * @property {(id: string) => void} open
 */

const MOST_PROPERTIES = 500;
const panel = byId("details");

export function showHelp() {
  const keys = [
    ["/", "Go to the query"],
    ["← →", "Select an entity in the graph"],
    ["Enter", "Expand it"],
    ["Esc", "Clear the selection"],
  ];
  panel.replaceChildren(
    el(
      "p",
      "hint",
      "Click an entity or a relationship to see its properties. Double-click an entity to expand it.",
    ),
    el("h3", "", "Keyboard"),
    el(
      "dl",
      "",
      ...keys.flatMap(([key, does]) => [el("dt", "", el("kbd", "", key)), el("dd", "", does)]),
    ),
  );
}

/**
 * @param {Entity | Relationship} record
 * @param {Actions} actions
 */
export function showDetails(record, actions) {
  const fields = Object.entries(record).filter(
    ([name]) => !["properties", "type", "name", "from", "to"].includes(name),
  );
  panel.replaceChildren(
    ...(isRelationship(record) ? relationshipHead(record, actions) : entityHead(record, actions)),
    el("h3", "", "Fields"),
    list(fields),
    ...propertyList(Object.entries(record.properties)),
  );
}

/** @param {EntityType | RelationshipType} type */
export function showTypeDetails(type) {
  const [one, many] = "from" in type ? ["relationship"] : ["entity", "entities"];
  const properties = Object.entries(type.properties ?? {});
  panel.replaceChildren(
    el("p", "hint", `Type of ${one}`),
    el("h2", "", brief(type.type, 200)),
    "from" in type ? el("p", "", typeBadge(type.from), " → ", typeBadge(type.to)) : "",
    type.count === undefined ? "" : el("p", "hint", `${counted(type.count, one, many)} in all`),
    ...(type.properties
      ? propertyList(properties.map(([name, types]) => [name, types.join(" or ")]))
      : []),
  );
}

/**
 * Updates the entity on show, in place, so that its button keeps the focus.
 * @param {Neighbourhood} neighbourhood
 */
export function showNeighbourhood({ total, shown, complete }) {
  const all =
    total === undefined
      ? "Counting neighbours…"
      : total === null
        ? "Neighbours not counted"
        : counted(total, "neighbour");
  byId("neighbours").textContent = shown > 0 ? `${all}, ${number(shown)} expanded` : all;
  byId("expand").textContent = complete
    ? "Expand again"
    : shown > 0
      ? "Show more neighbours"
      : "Expand neighbours";
}

/**
 * @param {Entity} entity
 * @param {Actions} actions
 */
function entityHead(entity, actions) {
  const neighbours = Object.assign(el("p", "hint"), { id: "neighbours" });
  const expand = Object.assign(
    button("primary", () => actions.expand(entity)),
    { id: "expand" },
  );
  return [
    el("p", "hint", typeBadge(entity.type)),
    el("h2", "", brief(entity.name ?? entity.id, 200)),
    neighbours,
    el(
      "div",
      "actions",
      expand,
      button("", () => actions.setPathEnd("from", entity.id), "Path from here"),
      button("", () => actions.setPathEnd("to", entity.id), "Path to here"),
    ),
  ];
}

/**
 * @param {Relationship} relationship
 * @param {Actions} actions
 */
function relationshipHead({ type, from, to }, actions) {
  const [start, end] = [from, to].map((id) =>
    button("link", () => actions.open(id), brief(id, 200)),
  );
  return [
    el("p", "hint", "Relationship"),
    el("h2", "", brief(type, 200)),
    el("p", "", start, " → ", end),
  ];
}

/** @param {[string, unknown][]} properties */
function propertyList(properties) {
  const left = properties.length - MOST_PROPERTIES;
  return [
    el("h3", "", "Properties"),
    properties.length > 0 ? list(properties.slice(0, MOST_PROPERTIES)) : el("p", "hint", "None"),
    left > 0 ? el("p", "hint", `And ${number(left)} more`) : "",
  ];
}

/** @param {[string, unknown][]} entries */
function list(entries) {
  return el(
    "dl",
    "",
    ...entries.flatMap(([name, value]) => [
      el("dt", "", brief(name, 200)),
      el("dd", "", brief(value, 5000)),
    ]),
  );
}

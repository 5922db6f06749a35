// Shows a result as tables. Each id is a button, so everything can be reached by keyboard.
import { typeBadge } from "./colours.js";
import { brief, button, byId, el, number, preview, table } from "./dom.js";
import { isMap, isRecord, isRelationship, keyOf } from "./queries.js";

/**
 * @import {Entity, Relationship} from "./api.js"
 * @import {Result} from "./queries.js"
 * @typedef {(record: Entity | Relationship) => void} Select
 */

const MOST_ROWS = 1000;
const MOST_COLUMNS = 12;

/** @param {Entity | Relationship} [record] */
export function markRow(record) {
  for (const each of byId("table").querySelectorAll("button"))
    each.ariaCurrent = record && each.value === keyOf(record) ? "true" : null;
}

/**
 * @param {Result} result
 * @param {Select} select
 */
export function showTable({ entities, relationships, values, columns }, select) {
  let parts;
  if (!values) parts = recordTables(entities, relationships, select);
  else if (columns) parts = rowTable(columns, /** @type {unknown[][]} */ (values), select);
  else parts = valueTable(values, select);
  byId("table").replaceChildren(...parts);
}

/**
 * @param {Entity[]} entities
 * @param {Relationship[]} relationships
 * @param {Select} select
 */
function recordTables(entities, relationships, select) {
  const entityRows = entities.map((entity) => [
    cell(entity, select),
    typeBadge(entity.type),
    brief(entity.name ?? "", 80),
    preview(entity.properties),
  ]);
  const relationshipRows = relationships.map((relationship) => [
    brief(relationship.from, 80),
    link(relationship, relationship.type, select),
    brief(relationship.to, 80),
    preview(relationship.properties),
  ]);
  const tables = [
    table(["Entity", "Type", "Name", "Properties"], entityRows),
    table(["From", "Relationship", "To", "Properties"], relationshipRows),
  ];
  return tables.filter((each) => each.tBodies[0].rows.length > 0);
}

/**
 * Maps with few keys get a column for each; a lone map, as from groupCount(), a row for each.
 * @param {unknown[]} values
 * @param {Select} select
 */
function valueTable(values, select) {
  if (values.every(isRecord)) {
    const shown = values.slice(0, MOST_ROWS);
    const entities = shown.filter((record) => !isRelationship(record));
    return [
      ...recordTables(entities, shown.filter(isRelationship), select),
      ...cutNote(values.length),
    ];
  }
  let headings = ["Result"];
  let rows = values.map((value) => [value]);
  if (values.every(isMap)) {
    const keys = [...new Set(values.slice(0, MOST_ROWS).flatMap(Object.keys))];
    if (values.length === 1) {
      headings = ["Key", "Value"];
      rows = Object.entries(values[0]);
    } else if (keys.length > 0 && keys.length <= MOST_COLUMNS) {
      headings = keys;
      rows = values.map((value) =>
        keys.map((key) => (Object.hasOwn(value, key) ? value[key] : "")),
      );
    }
  }
  return rowTable(headings, rows, select);
}

/**
 * @param {string[]} headings
 * @param {unknown[][]} rows
 * @param {Select} select
 */
function rowTable(headings, rows, select) {
  const shown = rows.slice(0, MOST_ROWS).map((row) => row.map((value) => cell(value, select)));
  return [
    table(
      headings.map((heading) => brief(heading, 40)),
      shown,
    ),
    ...cutNote(rows.length),
  ];
}

/** @param {number} rows */
function cutNote(rows) {
  const note = `The first ${number(MOST_ROWS)} of ${number(rows)} rows.`;
  return rows > MOST_ROWS ? [el("p", "hint padded", note)] : [];
}

/**
 * @param {unknown} value
 * @param {Select} select
 * @returns {Node | string}
 */
function cell(value, select) {
  if (isRecord(value) && isRelationship(value)) {
    const [from, to] = [value.from, value.to].map((id) => brief(id, 80));
    return el("span", "", from, ...arrow(value, true, select), to);
  }
  if (isRecord(value)) return link(value, value.id, select);
  if (isPath(value)) {
    const { entities, relationships } = value;
    const steps = relationships.flatMap((step, index) => [
      ...arrow(step, step.from === entities[index].id, select),
      cell(entities[index + 1], select),
    ]);
    return el("span", "", cell(entities[0], select), ...steps);
  }
  if (Array.isArray(value) && value.length <= 100 && value.some(isRecord)) {
    return el("span", "", ...value.flatMap((item) => [", ", cell(item, select)]).slice(1));
  }
  return brief(value, 2000);
}

/**
 * @param {Relationship} relationship
 * @param {boolean} forwards
 * @param {Select} select
 */
function arrow(relationship, forwards, select) {
  const type = link(relationship, relationship.type, select);
  type.classList.add("hint");
  return forwards ? [" –", type, "→ "] : [" ←", type, "– "];
}

/**
 * @param {unknown} value
 * @returns {value is {entities: Entity[], relationships: Relationship[]}}
 */
function isPath(value) {
  if (!isMap(value) || Object.keys(value).join() !== "entities,relationships") return false;
  const { entities, relationships } = value;
  return (
    Array.isArray(entities) &&
    Array.isArray(relationships) &&
    entities.length === relationships.length + 1 &&
    entities.every(isRecord) &&
    relationships.every((each) => isRecord(each) && isRelationship(each))
  );
}

/**
 * @param {Entity | Relationship} record
 * @param {string} label
 * @param {Select} select
 */
function link(record, label, select) {
  const element = button("link", () => select(record), brief(label, 80));
  element.value = keyOf(record);
  return element;
}

// Shows a result as tables. Each id is a button, so everything can be reached by keyboard.
import { typeBadge } from "./colours.js";
import { brief, button, byId, el, number, table } from "./dom.js";
import { isRecord } from "./queries.js";

/**
 * @import {Entity, Relationship} from "./api.js"
 * @import {Result} from "./queries.js"
 * @typedef {(record: Entity | Relationship) => void} Select
 */

const MOST_ROWS = 1000;
const MOST_COLUMNS = 12;

/**
 * @param {Result} result
 * @param {Select} select
 */
export function showTable({ entities, relationships, values }, select) {
  const parts = values ? valueTable(values, select) : recordTables(entities, relationships, select);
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
    el("code", "", brief(entity.properties, 120)),
  ]);
  const relationshipRows = relationships.map((relationship) => [
    brief(relationship.from, 80),
    button("link", () => select(relationship), brief(relationship.type, 80)),
    brief(relationship.to, 80),
    el("code", "", brief(relationship.properties, 120)),
  ]);
  const tables = [table(["Entity", "Type", "Name", "Properties"], entityRows)];
  if (relationships.length > 0)
    tables.push(table(["From", "Relationship", "To", "Properties"], relationshipRows));
  return tables;
}

/**
 * Maps with few keys get a column for each; a lone map, as from groupCount(), a row for each.
 * @param {unknown[]} values
 * @param {Select} select
 */
function valueTable(values, select) {
  let headings = ["Result"];
  let rows = values.map((value) => [value]);
  if (values.every(isMap)) {
    const keys = [...new Set(values.slice(0, MOST_ROWS).flatMap(Object.keys))];
    if (values.length === 1) {
      headings = ["Key", "Value"];
      rows = Object.entries(values[0]);
    } else if (keys.length > 0 && keys.length <= MOST_COLUMNS) {
      headings = keys.map((key) => brief(key, 40));
      rows = values.map((value) =>
        keys.map((key) => (Object.hasOwn(value, key) ? value[key] : "")),
      );
    }
  }
  const shown = rows.slice(0, MOST_ROWS).map((row) => row.map((value) => cell(value, select)));
  const note = `The first ${number(MOST_ROWS)} of ${number(rows.length)} rows.`;
  return [
    table(headings, shown),
    ...(rows.length > MOST_ROWS ? [el("p", "hint padded", note)] : []),
  ];
}

/**
 * @param {unknown} value
 * @param {Select} select
 * @returns {Node | string}
 */
function cell(value, select) {
  if (isRecord(value)) return button("link", () => select(value), brief(value.id, 80));
  if (Array.isArray(value) && value.length <= 100 && value.some(isRecord)) {
    return el("span", "", ...value.flatMap((item) => [", ", cell(item, select)]).slice(1));
  }
  return brief(value, 2000);
}

/**
 * An exact number is an object too, but has no prototype.
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
function isMap(value) {
  return value instanceof Object && !Array.isArray(value) && !isRecord(value);
}

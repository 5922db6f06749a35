// Saves a result as JSON or as CSV.
import { el } from "./dom.js";
import { isMap, isRecord } from "./queries.js";

/**
 * @import {Entity, Relationship} from "./api.js"
 * @import {Answer} from "./queries.js"
 * @typedef {Answer | {entities: Entity[], relationships: Relationship[]}} Download
 */

const FIELDS = ["id", "type", "name", "class", "from", "to", "file", "source", "content_hash"];
/** With more names than this, they share one column, or the file would be mostly commas. */
const MOST_COLUMNS = 1000;
/** What a spreadsheet may take for the start of a formula. */
const FORMULA = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/;

/** @param {Download} download */
export function saveJson(download) {
  save("result.json", "application/json", `${JSON.stringify(download, null, 2)}\n`);
}

/** @param {Download} download */
export function saveCsv(download) {
  const text = rowsOf(download)
    // A blank line would not count as a row.
    .map((row) => `${row.map(cell).join(",") || '""'}\r\n`)
    .join("");
  // Without the byte-order mark, Excel does not read the file as UTF-8.
  save("result.csv", "text/csv", /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text);
}

/**
 * @param {Download} download
 * @returns {unknown[][]} the headings, and then the rows
 */
function rowsOf(download) {
  if ("entities" in download) return recordRows([...download.entities, ...download.relationships]);
  if ("columns" in download) {
    const { columns, rows } = download;
    const values = columns.length === 1 ? rows.flat() : [];
    return values.length > 0 && values.every(isRecord) ? recordRows(values) : [columns, ...rows];
  }
  const { items } = download;
  if (items.every(isRecord)) return recordRows(items);
  if (items.every(isMap)) {
    const keys = keysOf(items);
    if (keys.length > 0 && keys.length <= MOST_COLUMNS)
      return [keys, ...items.map((item) => valuesOf(item, keys))];
  }
  return [["result"], ...items.map((item) => [item])];
}

/**
 * Gives each field and each property a column.
 * @param {(Entity | Relationship)[]} records
 */
function recordRows(records) {
  const fields = FIELDS.filter((name) => records.some((record) => name in record));
  const names = keysOf(records.map((record) => record.properties));
  if (names.length > MOST_COLUMNS) {
    const all = [...fields, "properties"];
    return [all, ...records.map((record) => valuesOf(record, all))];
  }
  const headings = names.map((name) =>
    FIELDS.includes(name) || name.startsWith("properties.") ? `properties.${name}` : name,
  );
  return [
    [...fields, ...headings],
    ...records.map((record) => [
      ...valuesOf(record, fields),
      ...valuesOf(record.properties, names),
    ]),
  ];
}

/** @param {Record<string, unknown>[]} maps */
function keysOf(maps) {
  return [...new Set(maps.flatMap(Object.keys))];
}

/**
 * @param {Record<string, unknown>} map
 * @param {string[]} keys
 */
function valuesOf(map, keys) {
  return keys.map((key) => (Object.hasOwn(map, key) ? map[key] : null));
}

/** @param {unknown} value */
function cell(value) {
  if (value === null) return "";
  if (typeof value === "string") return quoted(FORMULA.test(value) ? `'${value}` : value);
  // An exact number is no instance of Object, and is written with all its digits.
  return value instanceof Object ? quoted(JSON.stringify(value)) : JSON.stringify(value);
}

/** @param {string} text */
function quoted(text) {
  return `"${text.replaceAll('"', '""')}"`;
}

/**
 * @param {string} name
 * @param {string} type
 * @param {string} text
 */
function save(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(el("a", ""), { href, download: name }).click();
  // A browser may begin to read it only once the user has chosen a folder.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

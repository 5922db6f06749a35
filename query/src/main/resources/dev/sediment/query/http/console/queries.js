// The console's questions, each answered as a Result.
import { call } from "./api.js";

/**
 * @import {Entity, Page, Query, Relationship} from "./api.js"
 *
 * @typedef {{columns: string[], rows: unknown[][]} | {items: unknown[]}} Answer
 *
 * @typedef {object} Result
 * @property {Entity[]} entities
 * @property {Relationship[]} relationships
 * @property {unknown[]} [values] what a query gave, unless all of it is in the lists above
 * @property {string[]} [columns] if there are any, each of the values is a row with a cell for each
 * @property {Answer} [answer] all that a query gave, as the server sent it
 * @property {Entity} [best] the entity to select
 * @property {string} [note]
 * @property {() => Promise<Result>} [more] reads the next page
 */

const NEIGHBOUR_PAGE = 25;
const MOST_DRAWN = 300;
const MOST_BETWEEN = 300;
/** Of ids, before percent-encoding, which can make them nine times as long. */
const URL_CHARACTERS = 4000;

/**
 * @param {string} text
 * @returns {Promise<Result>}
 */
export async function cypher(text) {
  /** @type {{columns: string[], rows: unknown[][]}} */
  const { columns, rows } = await call("v1/cypher", {}, { cypher: text });
  const answer = { columns, rows };
  if (rows.length === 0 || (columns.length === 1 && rows.flat().every(isRecord)))
    return { ...(await draw(rows.flat())), answer };
  return { ...(await draw(rows)), columns, answer };
}

/**
 * @param {string} text
 * @returns {Promise<Result>}
 */
export async function gremlin(text) {
  /** @type {{items: unknown[]}} */
  const { items } = await call("v1/gremlin", {}, { gremlin: text });
  return { ...(await draw(items)), answer: { items } };
}

/**
 * Spells a type as an openCypher label.
 * @param {string} type
 */
export function label(type) {
  return /^[A-Za-z_]\w*$/.test(type) ? type : `\`${type.replaceAll("`", "``")}\``;
}

/**
 * Finds what can be drawn of a query's results.
 * @param {unknown[]} items
 * @returns {Promise<Result>}
 */
async function draw(items) {
  const records = items.flatMap(recordsIn);
  const allEntities = distinct(records.filter((record) => !isRelationship(record)));
  const allRelationships = distinct(records.filter(isRelationship));
  const found = allEntities.slice(0, MOST_DRAWN);
  const relationships = allRelationships.slice(0, MOST_DRAWN);
  const cut = allEntities.length > MOST_DRAWN || allRelationships.length > MOST_DRAWN;
  const values = cut || !items.every(isRecord) ? items : undefined;
  const drawn =
    relationships.length > 0
      ? await withEnds(found, relationships)
      : { entities: found, ...(await between(found)) };
  return cut
    ? { ...drawn, values, note: `the graph shows the first ${MOST_DRAWN}` }
    : { ...drawn, values };
}

/**
 * Reads the first neighbours of an entity, and the relationships that join them to it.
 * @param {string} id
 * @param {string} [cursor]
 * @returns {Promise<Result>}
 */
export async function neighbours(id, cursor) {
  /** @type {Page<{entity: Entity}>} */
  const page = await call("v1/traverse", {
    from: id,
    direction: "both",
    limit: NEIGHBOUR_PAGE,
    cursor,
  });
  const found = page.items.map((item) => item.entity);
  const lists = batches(found).flatMap((ids) => [
    { from: ids, to: id },
    { from: id, to: ids },
  ]);
  const pages = await Promise.all([...lists, { from: id, to: id }].map(relationships));
  const next = page.next;
  return {
    entities: found,
    relationships: pages.flatMap((each) => each.items),
    more: next ? () => neighbours(id, next) : undefined,
  };
}

/**
 * @param {string} id
 * @returns {Promise<number>}
 */
export async function countNeighbours(id) {
  return (await call("v1/traverse/count", { from: id, direction: "both" })).count;
}

/**
 * @param {Entity | Relationship} record
 * @returns {record is Relationship}
 */
export function isRelationship(record) {
  return "from" in record;
}

/**
 * An entity and a relationship may have the same id, but never the same key.
 * @param {{id: string, from?: string}} record
 */
export function keyOf(record) {
  return ("from" in record ? "r" : "e") + record.id;
}

/**
 * @param {any} value
 * @returns {value is Entity | Relationship}
 */
export function isRecord(value) {
  const texts = [value?.id, value?.type, value?.name ?? "", value?.from ?? "", value?.to ?? ""];
  return (
    texts.every((text) => typeof text === "string") &&
    value.properties instanceof Object &&
    "from" in value === "to" in value
  );
}

/**
 * An exact number is an object too, but has no prototype.
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export function isMap(value) {
  return value instanceof Object && !Array.isArray(value) && !isRecord(value);
}

/**
 * Finds the entities and relationships anywhere in a result, such as in a path.
 * @param {unknown} value
 * @returns {(Entity | Relationship)[]}
 */
function recordsIn(value) {
  if (isRecord(value)) return [value];
  return value instanceof Object ? Object.values(value).flatMap(recordsIn) : [];
}

/**
 * The relationships among entities are an extra: if they cost too much, the result stands.
 * @param {Entity[]} found
 * @returns {Promise<{relationships: Relationship[], note?: string}>}
 */
export async function between(found) {
  const [ids, ...rest] = batches(found);
  if (!ids) return { relationships: [] };
  const page = await relationships({ from: ids, to: ids }).catch(() => undefined);
  const whole = page?.next === null && rest.length === 0;
  return {
    relationships: page?.items ?? [],
    note: whole ? undefined : "some relationships are left out",
  };
}

/**
 * @param {Entity[]} found
 * @param {Relationship[]} links
 */
async function withEnds(found, links) {
  const known = new Set(found.map((entity) => entity.id));
  const ends = links.flatMap((link) => [{ id: link.from }, { id: link.to }]);
  const wanted = batches(distinct(ends).filter((end) => !known.has(end.id)));
  const pages = await Promise.all(wanted.map((id) => entities({ id, limit: id.length })));
  return { entities: [...found, ...pages.flatMap((page) => page.items)], relationships: links };
}

/**
 * Splits ids into groups that fit in a URL.
 * @param {{id: string}[]} records
 */
function batches(records) {
  /** @type {string[][]} */
  const groups = [];
  let room = 0;
  for (const { id } of records) {
    if (id.length > room) {
      groups.push([]);
      room = URL_CHARACTERS;
    }
    groups[groups.length - 1].push(id);
    room -= id.length;
  }
  return groups;
}

/**
 * @template {{id: string}} Item
 * @param {Item[]} records
 */
export function distinct(records) {
  return [...new Map(records.map((record) => [record.id, record])).values()];
}

/**
 * @param {Query} query
 * @returns {Promise<Page<Entity>>}
 */
export function entities(query) {
  return call("v1/entities", query);
}

/**
 * @param {Query} query
 * @returns {Promise<Page<Relationship>>}
 */
function relationships(query) {
  return call("v1/relationships", { ...query, limit: MOST_BETWEEN });
}

// Finds entities by what a person types: through the indexes if it can, and else by a scan.
import { call, isOverLimit, Refusal } from "./api.js";
import { brief, number } from "./dom.js";
import { between, distinct, entities } from "./queries.js";

/**
 * @import {Entity, Query} from "./api.js"
 * @import {Result} from "./queries.js"
 */

const PAGE = 50;
/** The most entities that a scan reads: at first, and after that has passed a limit. */
const SCAN_BOUNDS = [500_000, 20_000];

/** Ranks a whole value first, then one that begins with the text, then one that contains it. */
const SCAN = `
  MATCH (n) WITH n LIMIT $bound
  WITH n, properties(n) AS p, toUpper($text) AS text
  WITH n, text, [v IN [elementId(n), n.name] + labels(n) + [k IN keys(p) | p[k]]
                 WHERE toStringOrNull(v) = v AND toUpper(toStringOrNull(v)) CONTAINS text | toUpper(v)] AS found
  WHERE size(found) > 0
  RETURN n, CASE WHEN text IN found THEN 0
                 WHEN any(v IN found WHERE v STARTS WITH text) THEN 1 ELSE 2 END AS rank
  ORDER BY rank, elementId(n) LIMIT ${PAGE + 1}`;
const BEYOND = "MATCH (n) RETURN 1 SKIP $bound LIMIT 1";

/**
 * @param {string} text an id, a name or a type, or a part of one or of a text property
 * @returns {Promise<Result>}
 */
export async function search(text) {
  const exact = await union([{ id: text }, { name: text }, { type: text }]);
  if (exact.entities.length > 0 || text.trim() === "") return exact;
  const { matches, whole, caveat } = await scan(text);
  const found = matches.slice(0, PAGE);
  const { relationships, note } = await between(found);
  const kind = matches.length > PAGE ? "the best matches of a scan" : "found by a scan";
  return {
    entities: found,
    relationships,
    best: whole.length === 1 ? whole[0] : undefined,
    note: [found.length > 0 && kind, caveat, note].filter(Boolean).join(" · "),
  };
}

/** @param {string} type */
export function ofType(type) {
  return union([{ type }]);
}

/**
 * Finds a shortest path. Without a direction, it goes against an arrow only if it must.
 * @param {{from: string, to: string, type?: string, direction?: string}} query
 * @returns {Promise<Result>}
 */
export async function path(query) {
  const [from, to] = await Promise.all([idOf(query.from), idOf(query.to)]);
  /** @param {string} direction */
  const find = (direction) => call("v1/path", { ...query, from, to, direction });
  if (query.direction) return find(query.direction);
  return find("out").catch(async (error) => {
    if (!(error instanceof Refusal && error.code === "not_found")) throw error;
    return {
      ...(await find("both")),
      note: "no path follows the arrows, so this one ignores their direction",
    };
  });
}

/**
 * @param {Query[]} lists
 * @returns {Promise<Result>}
 */
async function union(lists) {
  const pages = await Promise.all(lists.map((list) => entities({ ...list, limit: PAGE })));
  const found = distinct(pages.flatMap((page) => page.items));
  const rest = pages.flatMap((page) => (page.next ? [{ cursor: page.next }] : []));
  return {
    entities: found,
    ...(await between(found)),
    more: rest.length > 0 ? () => union(rest) : undefined,
  };
}

/**
 * Looks for a text in ids, names, types and text properties, in any letter case.
 * @param {string} text
 * @param {number[]} bounds
 * @returns {Promise<{matches: Entity[], whole: Entity[], caveat?: string}>}
 */
async function scan(text, [bound, ...smaller] = SCAN_BOUNDS) {
  /** @type {(cypher: string) => Promise<[Entity, number][]>} */
  const ask = async (cypher) =>
    (await call("v1/cypher", {}, { cypher, parameters: { text: text.trim(), bound } })).rows;
  try {
    const rows = await ask(SCAN);
    const cut = (await ask(BEYOND)).length > 0;
    return {
      matches: rows.map(([entity]) => entity),
      whole: rows.filter(([, rank]) => rank === 0).map(([entity]) => entity),
      caveat: cut ? `only the first ${number(bound)} entities were scanned` : undefined,
    };
  } catch (error) {
    if (smaller.length > 0 && isOverLimit(error)) return scan(text, smaller);
    throw error;
  }
}

/**
 * Takes an id as it is, or else finds the one entity that has the text as its name or as a value.
 * @param {string} text
 */
async function idOf(text) {
  if ((await entities({ id: text })).items.length > 0) return text;
  const named = (await entities({ name: text, limit: 5 })).items;
  const found = named.length > 0 ? named : (await scan(text)).whole;
  if (found.length <= 1) return found[0]?.id ?? text;
  const ids = found.slice(0, 5).map(({ id }) => brief(id, 80));
  throw new Error(
    `Several entities match “${brief(text, 80)}”. Give an id, such as ${ids.join(" or ")}.`,
  );
}

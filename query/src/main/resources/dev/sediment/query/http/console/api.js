// Calls the HTTP API. Ids travel in the query string, because a browser rewrites "." and ".." in paths.
import { replaceToken, token } from "./token.js";

/**
 * @typedef {{id: string, type: string, name?: string, properties: Record<string, unknown>}} Entity
 * @typedef {{id: string, type: string, from: string, to: string, properties: Record<string, unknown>}} Relationship
 * @typedef {Record<string, string | number | string[] | undefined>} Query
 *
 * @typedef {{type: string, count?: number, properties?: Record<string, string[]>}} EntityType
 * @typedef {EntityType & {from: string, to: string}} RelationshipType
 * @typedef {{entities: EntityType[], relationships: RelationshipType[]}} Schema
 */

/**
 * @template Item
 * @typedef {{items: Item[], next: string | null}} Page
 */

/** A request that the server has refused, with the place in the query's text if it names one. */
export class Refusal extends Error {
  /** @param {{detail: string, code?: string, line?: number, column?: number}} problem */
  constructor({ detail, code, line, column }) {
    super(detail);
    this.code = code;
    this.place = line && column ? { line, column } : undefined;
  }
}

/**
 * @param {string} path
 * @param {Query} query
 * @param {object} [body] makes it a POST
 * @returns {Promise<any>}
 */
export async function call(path, query, body) {
  const url = `${path}?${encode(query)}`;
  for (;;) {
    const sent = token();
    const response = await fetch(url, {
      method: body ? "POST" : "GET",
      headers: sent === null ? {} : { Authorization: `Bearer ${sent}` },
      body: body && JSON.stringify(body),
    }).catch(() => {
      throw new Error("The server cannot be reached.");
    });
    const text = await response.text();
    if (response.ok) return JSON.parse(text, keepDigits);
    if (response.status !== 401) {
      const isProblem = response.headers.get("Content-Type") === "application/problem+json";
      throw new Refusal(
        isProblem ? JSON.parse(text) : { detail: `The server answered ${response.status}.` },
      );
    }
    await replaceToken(sent);
  }
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {unknown} error tells whether asking for less may help */
export function isOverLimit(error) {
  const codes = ["timed_out", "over_memory", "result_too_large"];
  return error instanceof Refusal && codes.includes(error.code ?? "");
}

/** @param {Query} query */
function encode(query) {
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => [name, String(value)]),
  );
  return new URLSearchParams(pairs);
}

/**
 * Keeps a number as it was written where a double would change it, in browsers that can.
 * @param {string} _key
 * @param {unknown} value
 * @param {{source: string}} [context]
 */
function keepDigits(_key, value, context) {
  const changed = typeof value === "number" && context && String(value) !== context.source;
  return changed ? /** @type {any} */ (JSON).rawJSON(context.source) : value;
}

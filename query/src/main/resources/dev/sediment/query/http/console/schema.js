// The start page: the schema as a picture and as a list, and whatever seems to be amiss.
import { call, isOverLimit, messageOf } from "./api.js";
import { typeBadge } from "./colours.js";
import { brief, button, byId, counted, el, field, notify, number, setText } from "./dom.js";
import { showType } from "./explore.js";
import * as picture from "./picture.js";
import { RationedRead } from "./stats.js";

/**
 * @import {Entity, EntityType, Page, RelationshipType, Schema} from "./api.js"
 * @import {Stats} from "./stats.js"
 */

const MOST_LISTED = 500;
/** With more types than this, the list has a filter. */
const FEW = 20;
const SAMPLE = 1000;

const reading = new RationedRead(load);
/** @type {Schema} */
let schema = { entities: [], relationships: [] };
let dangling = 0;

export function startSchema() {
  picture.listen(showType);
  byId("schema-fit").addEventListener("click", picture.fit);
  byId("schema-refresh").addEventListener("click", () => reading.reset());
  byId("type-filter").addEventListener("input", list);
}

/** @param {Stats} stats */
export function showSchema(stats) {
  reading.runIfDue(stats);
  const bad = stats.records.bad ?? 0;
  const findings = [
    stats.warnings.length > 0 && counted(stats.warnings.length, "warning"),
    bad > 0 && counted(bad, "bad record"),
    dangling > 0 && `${counted(dangling, "relationship")} hidden because an end is missing`,
  ].filter(Boolean);
  setText("findings", findings.join(" · "));
  byId("attention").hidden = findings.length === 0;
}

/** @param {string} message why there is no schema to show */
export function showSchemaFailure(message) {
  reading.reset();
  fail(message);
}

async function load() {
  try {
    const { note, ...found } = await read();
    show(found, note);
    // The count has no time limit, so leave it out where the graph has passed one.
    dangling = note ? 0 : (await call("v1/stats", {}).catch(() => ({ dangling: 0 }))).dangling;
    return true;
  } catch (error) {
    fail(messageOf(error));
    return false;
  }
}

/**
 * Asks for less each time that the answer passes one of the server's limits.
 * @returns {Promise<Schema & {note?: string}>}
 */
async function read() {
  try {
    return await call("v1/schema", {});
  } catch (error) {
    if (!isOverLimit(error)) throw error;
  }
  try {
    const note = "The properties are left out, because the whole schema exceeds a query limit.";
    return { ...(await call("v1/schema", { properties: "false" })), note };
  } catch (error) {
    if (!isOverLimit(error)) throw error;
    /** @type {Page<Entity>} */
    const { items } = await call("v1/entities", { limit: SAMPLE });
    return {
      entities: [...new Set(items.map(({ type }) => type))].sort().map((type) => ({ type })),
      relationships: [],
      note: `These are only the types of the first ${counted(items.length, "entity", "entities")}. ${messageOf(error)}.`,
    };
  }
}

/**
 * @param {Schema} found
 * @param {string} [note] what it lacks
 */
function show({ entities, relationships }, note) {
  schema = { entities: largestFirst(entities), relationships: largestFirst(relationships) };
  const whole = picture.draw(schema);
  const parts = [
    isCounted(entities)
      ? `${counted(total(entities), "entity", "entities")}, ${counted(total(relationships), "relationship")}`
      : "Not counted",
    !whole && "too many types to draw them all",
  ];
  setText("schema-summary", parts.filter(Boolean).join(" · "));
  setText("schema-time", `as of ${new Date().toLocaleTimeString()}`);
  notify("schema-note", note ?? "");
  if (entities.length > 0) byId("schema-empty").hidden = true;
  else cover("The graph is empty", "Entities appear here as soon as their records arrive.");
  list();
}

/** @param {string} message */
function fail(message) {
  schema = { entities: [], relationships: [] };
  dangling = 0;
  for (const id of ["schema-summary", "schema-time"]) setText(id, "");
  notify("schema-note", "");
  cover("The schema could not be read", message);
  list();
}

/**
 * @param {string} title
 * @param {string} text
 */
function cover(title, text) {
  byId("schema-empty").replaceChildren(el("h2", "", title), el("p", "", text));
  byId("schema-empty").hidden = false;
}

function list() {
  const filter = field("type-filter");
  filter.hidden = schema.entities.length + schema.relationships.length <= FEW;
  const wanted = filter.hidden ? "" : filter.value.trim().toUpperCase();
  /** @param {...string} names */
  const matches = (...names) => names.some((name) => name.toUpperCase().includes(wanted));
  fill(
    "entity-types",
    schema.entities.filter(({ type }) => matches(type)),
  );
  fill(
    "relationship-types",
    schema.relationships.filter(({ type, from, to }) => matches(type, from, to)),
    isCounted(schema.entities) ? "None" : "Not read",
  );
}

/**
 * @param {string} id of a list
 * @param {(EntityType | RelationshipType)[]} types
 * @param {string} [ifEmpty]
 */
function fill(id, types, ifEmpty = "None") {
  const focused = byId(id).querySelector(":focus")?.firstChild?.textContent;
  const rows = types.slice(0, MOST_LISTED).map(row);
  const left = types.length - rows.length;
  byId(id).replaceChildren(
    ...rows.map((each) => el("li", "", each)),
    types.length === 0 ? el("li", "hint", ifEmpty) : "",
    left > 0 ? el("li", "hint", `And ${number(left)} more; use the filter to find them`) : "",
  );
  rows.find((each) => each.firstChild?.textContent === focused)?.focus({ preventScroll: true });
}

/** @param {EntityType | RelationshipType} type */
function row(type) {
  const name =
    "from" in type
      ? el(
          "span",
          "",
          brief(type.type, 40),
          el("span", "hint ends", `${brief(type.from, 40)} → ${brief(type.to, 40)}`),
        )
      : typeBadge(type.type);
  const count = el("span", "count", type.count === undefined ? "" : number(type.count));
  const element = button("type", () => showType(type), name, count);
  element.value = type.type;
  return element;
}

/**
 * @template {EntityType} Type
 * @param {Type[]} types
 */
function largestFirst(types) {
  return [...types].sort((a, b) => (b.count ?? 0) - (a.count ?? 0));
}

/**
 * Types that were taken from a sample have no counts, and come without relationships.
 * @param {EntityType[]} types
 */
function isCounted(types) {
  return types.every(({ count }) => count !== undefined);
}

/** @param {EntityType[]} types */
function total(types) {
  return types.reduce((sum, { count }) => sum + (count ?? 0), 0);
}

// The dangling relationships by type, with what helps to find a wrong id template.
import { call, messageOf } from "./api.js";
import { typeBadge } from "./colours.js";
import { brief, byId, counted, el, number, preview, table } from "./dom.js";

/**
 * @import {Entity, Page, Schema} from "./api.js"
 * @typedef {{type: string, count: number, missing_from: number, missing_to: number}} DanglingType
 * @typedef {{id?: string, from?: string, type: string, to?: string, properties: Record<string, unknown>}} Dangling
 */

const MOST_TYPES = 100;
/** So many types show their examples at once, and the others when they are opened. */
const OPEN_TYPES = 3;
const EXAMPLES = 5;
const MOST_IDS = 12;

/** What the panel was built from. It is left alone until that changes, so that it can be read. */
let shown = "";
/** @type {Map<string, boolean>} */
const opened = new Map();
/** @type {Map<string, string | undefined>} */
const idsByType = new Map();

/** @param {number} total how many there are */
export async function showDangling(total) {
  if (total > 0) {
    await load().catch(async (error) => {
      shown = "";
      const notice = el(
        "p",
        "notice",
        `The dangling relationships could not be counted by type. ${messageOf(error)}`,
      );
      byId("dangling-types").replaceChildren(notice, await examples());
    });
  } else {
    shown = "";
  }
  byId("dangling-panel").hidden = total === 0;
}

async function load() {
  /** @type {[{types: DanglingType[]}, Schema | undefined]} */
  const [{ types }, schema] = await Promise.all([
    call("v1/dangling/count", {}),
    // The schema only adds hints.
    call("v1/schema", { properties: "false" }).catch(() => undefined),
  ]);
  const state = JSON.stringify([types, schema]);
  if (state === shown) return;
  const listed = types.sort((a, b) => b.count - a.count).slice(0, MOST_TYPES);
  const left = types.length - listed.length;
  const [ids, ...sections] = await Promise.all([
    exampleIds(schema),
    ...listed.map((each, index) =>
      section(each, schema, opened.get(each.type) ?? index < OPEN_TYPES),
    ),
  ]);
  byId("dangling-types").replaceChildren(
    ...sections,
    left > 0 ? el("p", "hint", `And ${counted(left, "more type")}`) : "",
  );
  byId("example-ids").replaceChildren(...ids);
  shown = state;
}

/**
 * @param {DanglingType} dangling
 * @param {Schema | undefined} schema
 * @param {boolean} open
 */
async function section({ type, count, missing_from, missing_to }, schema, open) {
  const findings = [
    missing_from > 0 && `“from” is missing in ${number(missing_from)}`,
    missing_to > 0 && `“to” is missing in ${number(missing_to)}`,
  ];
  const visible = schema?.relationships
    .filter((each) => each.type === type)
    .reduce((sum, each) => sum + (each.count ?? 0), 0);
  const share = visible ? `${number(count)} of ${number(count + visible)}` : number(count);
  const details = el(
    "details",
    "",
    el(
      "summary",
      "",
      el("strong", "", brief(type, 80)),
      visible === 0 ? el("span", "pill bad", `all ${share}`) : el("span", "pill", share),
      el("span", "hint", findings.filter(Boolean).join(", ")),
    ),
    open ? await examples(type) : "",
  );
  details.open = open;
  let loaded = open;
  details.addEventListener("toggle", async () => {
    opened.set(type, details.open);
    if (loaded) return;
    loaded = true;
    details.append(await examples(type));
  });
  return details;
}

/** @param {string} [type] */
async function examples(type) {
  /** @param {string} [id] */
  const end = (id) => (id === undefined ? el("span", "missing", "missing") : brief(id, 80));
  try {
    /** @type {Page<Dangling>} */
    const { items } = await call("v1/dangling", { type, limit: EXAMPLES });
    const rows = items.map(({ id, from, type, to, properties }) => [
      end(from),
      brief(type, 40),
      end(to),
      brief(id ?? "–", 80),
      preview(properties),
    ]);
    return el(
      "div",
      "examples",
      table(["From", "Type", "To", "Relationship's id", "Properties"], rows),
    );
  } catch (error) {
    return el("p", "notice", messageOf(error));
  }
}

/**
 * Shows one id of each of the largest types, to hold a template against.
 * @param {Schema} [schema]
 */
async function exampleIds(schema) {
  const types = [...(schema?.entities ?? [])]
    .sort((a, b) => (b.count ?? 0) - (a.count ?? 0))
    .slice(0, MOST_IDS)
    .map(({ type }) => type);
  for (const type of types.filter((each) => !idsByType.get(each))) {
    /** @type {Page<Entity>} */
    const page = await call("v1/entities", { type, limit: 1 }).catch(() => ({ items: [] }));
    idsByType.set(type, page.items[0]?.id);
  }
  const items = types.map((type) =>
    el("li", "", typeBadge(type), el("code", "", brief(idsByType.get(type) ?? "–", 80))),
  );
  return items.length > 0
    ? [el("h3", "hint", "For comparison, ids that exist"), el("ul", "", ...items)]
    : [];
}

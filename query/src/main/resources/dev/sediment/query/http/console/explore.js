// The Explore view: runs the query in the form, and keeps graph, table and details in step.
import { messageOf, Refusal } from "./api.js";
import { showDetails, showHelp, showNeighbourhood, showTypeDetails } from "./details.js";
import { brief, button, byId, counted, el, field, notify, setText } from "./dom.js";
import { saveCsv, saveJson } from "./download.js";
import * as graph from "./graph.js";
import * as queries from "./queries.js";
import * as search from "./search.js";
import { markRow, showTable } from "./table.js";
import { goTo } from "./views.js";

/**
 * @import {Entity, EntityType, Relationship, RelationshipType} from "./api.js"
 * @import {Neighbourhood} from "./details.js"
 * @import {Download} from "./download.js"
 * @import {Result} from "./queries.js"
 */

const MODES = ["cypher", "search", "gremlin", "path"];
const EXAMPLES = ["MATCH p = ()-->() RETURN p LIMIT 40", "MATCH (n) RETURN labels(n), count(*)"];
const form = /** @type {HTMLFormElement} */ (byId("query"));

/** Counts requests, so that a slow answer never replaces a later one. */
let latest = 0;
/** Whether the table is on show only because the last result had nothing to draw. */
let forcedTable = false;
/** @type {Entity | Relationship | undefined} */
let selected;
/** @type {EntityType | RelationshipType | undefined} */
let shownType;
/** @type {Download} */
let download;
/** @type {Result["more"]} */
let nextPage;
/** @type {Map<string, Neighbourhood & {more?: Result["more"]}>} */
const neighbourhoods = new Map();

export function startExploring() {
  graph.listen(select, expand);
  form.addEventListener("change", () => setMode(mode()));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    run();
  });
  form.addEventListener("keydown", (event) => {
    const inQueryText = event.target instanceof HTMLTextAreaElement;
    if (inQueryText && event.key === "Enter" && !event.shiftKey && !event.isComposing) {
      event.preventDefault();
      form.requestSubmit();
    }
  });
  for (const view of ["graph", "table"])
    byId(`view-${view}`).addEventListener("change", () => setView(view));
  byId("fit").addEventListener("click", graph.fit);
  byId("arrange").addEventListener("click", graph.arrange);
  byId("more").addEventListener("click", () => {
    if (!nextPage) return;
    request(
      nextPage,
      (result) => {
        nextPage = result.more;
        extend(result);
      },
      failToExtend,
    );
  });
  byId("download-json").addEventListener("click", () => saveJson(download));
  byId("download-csv").addEventListener("click", () => saveCsv(download));
  setMode(mode());
  showHelp();
  welcome();
}

export function focusQuery() {
  const input = field(mode() === "path" ? "path-from" : mode());
  input.focus();
  input.select();
}

/**
 * Shows some of the entities or relationships of a type.
 * @param {EntityType | RelationshipType} type
 */
export function showType(type) {
  const nothing = "There are none of this type any more.";
  setMode("cypher");
  if ("from" in type) {
    const [from, name, to] = [type.from, type.type, type.to].map(queries.label);
    const text = `MATCH (:${from})-[r:${name}]->(:${to}) RETURN r LIMIT 25`;
    field("cypher").value = text;
    replace(() => queries.cypher(text), nothing, graph.arrange, type);
  } else {
    // The box shows how to ask for them. The list is read instead, because it has further pages.
    field("cypher").value = `MATCH (n:${queries.label(type.type)}) RETURN n LIMIT 50`;
    replace(() => search.ofType(type.type), nothing, graph.arrange, type);
  }
}

function welcome() {
  showEmpty(
    "Explore the graph",
    "Write a query, search for a text, or start from one of these.",
    el(
      "div",
      "chips",
      ...EXAMPLES.map((text) => button("", () => ask("cypher", text), el("code", "", text))),
    ),
  );
}

function run() {
  if (mode() === "search") {
    const text = field("search").value;
    const nothing = `No entity has “${brief(text, 80)}” in its id, name, type or text properties.`;
    replace(() => search.search(text), nothing, graph.arrange);
  } else if (mode() !== "path") {
    const input = field(mode());
    const text = input.value;
    const query = mode() === "cypher" ? queries.cypher : queries.gremlin;
    replace(
      () =>
        query(text).catch((error) => {
          if (error instanceof Refusal && error.place && input.value === text)
            pointAt(input, error.place);
          throw error;
        }),
      "The query ran, and returned no results.",
      graph.arrange,
    );
  } else {
    const [from, to, type, direction] = ["from", "to", "type", "direction"].map(
      (name) => field(`path-${name}`).value,
    );
    const query = { from, to, direction: direction || undefined, type: type || undefined };
    replace(() => search.path(query), "", graph.arrangeInLine);
  }
}

/**
 * Selects the word at a place in a query's text.
 * @param {HTMLInputElement} input
 * @param {{line: number, column: number}} place
 */
function pointAt(input, { line, column }) {
  const lines = input.value.split("\n").slice(0, line);
  const beforeInLine = [...(lines.pop() ?? "")].slice(0, column - 1).join("");
  const start = [...lines, beforeInLine].join("\n").length;
  const word = /^[\p{L}\p{N}_$]+|^./u.exec(input.value.slice(start))?.[0] ?? "";
  input.focus();
  input.setSelectionRange(start, start + word.length);
}

/**
 * @param {() => Promise<Result>} read
 * @param {(result: Result) => void} show
 * @param {(message: string) => void} fail
 */
async function request(read, show, fail) {
  const mine = ++latest;
  notify("error", "");
  byId("results").ariaBusy = "true";
  try {
    const result = await read();
    if (mine === latest) show(result);
  } catch (error) {
    if (mine === latest) fail(messageOf(error));
  } finally {
    if (mine === latest) byId("results").ariaBusy = "false";
  }
}

/**
 * Asks a new question. The last result goes at once, so that it is never taken for the answer.
 * @param {() => Promise<Result>} read
 * @param {string} nothing what to say if the result is empty
 * @param {() => void} arrange
 * @param {EntityType | RelationshipType} [type] what the question is about
 */
function replace(read, nothing, arrange, type) {
  goTo("explore");
  graph.clear();
  neighbourhoods.clear();
  nextPage = undefined;
  shownType = type;
  describe({ entities: [], relationships: [] });
  setText("summary", "");
  showEmpty("", "Running…");
  select();
  request(
    read,
    (result) => {
      nextPage = result.more;
      graph.add(result.entities, result.relationships);
      describe(result);
      if (result.entities.length > 0) {
        if (forcedTable) setView("graph");
      } else if (!result.values) {
        showEmpty("Nothing found", result.note ? `${nothing} But ${result.note}.` : nothing);
      } else if (field("view-graph").checked) {
        setView("table");
        forcedTable = true;
      }
      arrange();
      select(result.best ?? (result.entities.length === 1 ? result.entities[0] : undefined));
    },
    (message) => {
      notify("error", message);
      showEmpty("No result", "The message above says why.");
    },
  );
}

/** @param {string} message why the result, which still stands, could not be extended */
function failToExtend(message) {
  notify("error", `Nothing was added to the result. ${message}`);
}

/**
 * @param {Result} result
 * @param {Entity} [around] the entity whose neighbours these are
 */
function extend(result, around) {
  graph.add(result.entities, result.relationships);
  describe({ ...result, values: undefined });
  if (around) graph.arrangeAround(around);
  else graph.arrange();
  graph.highlight(selected);
  markRow(selected);
}

/** @param {Result} result */
function describe({ values, columns, answer, note }) {
  const { entities, relationships } = graph.shown();
  const size = `${counted(entities.length, "entity", "entities")}, ${counted(relationships.length, "relationship")}`;
  const parts = [
    values && counted(values.length, columns ? "row" : "result"),
    (!values || entities.length > 0) && size,
    note,
  ];
  setText("summary", parts.filter(Boolean).join(" · "));
  showTable({ entities, relationships, values, columns }, select);
  download = answer ?? { entities, relationships };
  setEmpty(false);
  byId("more").hidden = !nextPage;
}

/** @param {Entity | Relationship} [record] */
function select(record) {
  selected = record;
  graph.highlight(record);
  markRow(record);
  if (!record) return shownType ? showTypeDetails(shownType) : showHelp();
  showDetails(record, { expand, setPathEnd, open: (id) => select(graph.entity(id)) });
  if (!queries.isRelationship(record)) showNeighbourhood(neighbourhoodOf(record));
}

/** @param {Entity} entity */
function neighbourhoodOf(entity) {
  const known = neighbourhoods.get(entity.id);
  if (known) return known;
  /** @type {Neighbourhood & {more?: Result["more"]}} */
  const fresh = { shown: 0, complete: false };
  neighbourhoods.set(entity.id, fresh);
  queries
    .countNeighbours(entity.id)
    .catch(() => null)
    .then((total) => {
      fresh.total = total;
      refresh(entity);
    });
  return fresh;
}

/** @param {Entity} entity */
function expand(entity) {
  if (neighbourhoodOf(entity).complete) neighbourhoods.delete(entity.id);
  const neighbourhood = neighbourhoodOf(entity);
  const { more } = neighbourhood;
  // If this fails, as when the cursor has expired, the next try begins again.
  neighbourhood.more = undefined;
  request(
    more ?? (() => queries.neighbours(entity.id)),
    (result) => {
      neighbourhood.shown = (more ? neighbourhood.shown : 0) + result.entities.length;
      neighbourhood.more = result.more;
      neighbourhood.complete = !result.more;
      extend({ ...result, entities: [entity, ...result.entities] }, entity);
      refresh(entity);
    },
    failToExtend,
  );
}

/** @param {Entity} entity */
function refresh(entity) {
  if (selected?.id === entity.id && !queries.isRelationship(selected))
    showNeighbourhood(neighbourhoodOf(entity));
}

/**
 * @param {"from" | "to"} end
 * @param {string} id
 */
function setPathEnd(end, id) {
  setMode("path");
  field(`path-${end}`).value = id;
  const other = field(end === "from" ? "path-to" : "path-from");
  if (other.value) run();
  else other.focus();
}

/**
 * @param {string} kind
 * @param {string} text
 */
function ask(kind, text) {
  setMode(kind);
  field(kind).value = text;
  run();
}

function mode() {
  return MODES.find((each) => field(`mode-${each}`).checked) ?? MODES[0];
}

/** @param {string} chosen */
function setMode(chosen) {
  field(`mode-${chosen}`).checked = true;
  for (const each of MODES) {
    const fields = /** @type {HTMLFieldSetElement} */ (byId(`${each}-fields`));
    fields.hidden = fields.disabled = each !== chosen;
  }
}

/** @param {string} view */
function setView(view) {
  forcedTable = false;
  field(`view-${view}`).checked = true;
  byId("table").hidden = view !== "table";
  byId("graph").inert = byId("fit").hidden = byId("arrange").hidden = view !== "graph";
}

/**
 * @param {string} title
 * @param {string} text
 * @param {...Node} more
 */
function showEmpty(title, text, ...more) {
  byId("empty").replaceChildren(el("h2", "", title), el("p", "", text), ...more);
  setEmpty(true);
}

/** @param {boolean} empty whether a message covers the graph and the table */
function setEmpty(empty) {
  byId("empty").hidden = !empty;
  byId("views").inert = empty;
  for (const id of ["fit", "arrange", "download-json", "download-csv"]) field(id).disabled = empty;
}

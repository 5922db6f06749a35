// The Status view.
import { call, messageOf } from "./api.js";
import { showDangling } from "./dangling.js";
import { byId, counted, el, notify, number, setText, table } from "./dom.js";
import { RationedRead } from "./stats.js";

/** @import {Stats, Storage} from "./stats.js" */

const COUNTS = ["entities", "relationships", "dangling"];
const counting = new RationedRead(count);

/** @param {Stats} stats */
export function showStatus(stats) {
  byId("status").classList.remove("stale");
  notify("status-notice", stats.not_ready_reason ?? stats.storage.shared_location_error ?? "");
  notify("warnings", stats.warnings.map(({ code, detail }) => `${code}: ${detail}`).join("\n"));
  showLayers(stats.storage);
  showPartitions(stats);
  showRecords(stats);
  counting.runIfDue(stats);
}

/** @param {string} message why the figures on show are no longer current */
export function showStatusFailure(message) {
  byId("status").classList.add("stale");
  notify("status-notice", message);
}

async function count() {
  try {
    const counts = await call("v1/stats", {});
    for (const name of COUNTS) setText(name, number(counts[name]));
    setText("counted", `Counted exactly at ${new Date().toLocaleTimeString()}.`);
    await showDangling(counts.dangling);
    return true;
  } catch (error) {
    for (const name of COUNTS) setText(name, "–");
    setText("counted", `Could not count: ${messageOf(error)}`);
    await showDangling(0);
    return false;
  }
}

/** @param {Storage} storage */
function showLayers(storage) {
  const layers = [
    ...(storage.read_only
      ? []
      : [{ ...storage.memtable, name: "MemTable", kind: "memtable", files: "" }]),
    ...storage.frozen.map((layer) => ({ ...layer, name: "Flushing", kind: "flushing", files: "" })),
    ...storage.runs.map((run) => ({
      ...run,
      name: `Level ${run.level}`,
      kind: run.level === 0 ? "flushed" : "merged",
      files: ` · ${counted(run.segments, "segment")}`,
    })),
  ];
  const largest = Math.max(1, ...layers.map((layer) => layer.bytes));
  const list = byId("layers");
  // Rows are reused, so that a bar's change of width is animated.
  while (list.children.length > layers.length) list.lastElementChild?.remove();
  layers.forEach((layer, index) => {
    const row =
      list.children[index] ??
      list.appendChild(el("li", "", el("span", ""), el("div", ""), el("span", "hint")));
    const [name, bar, text] = /** @type {HTMLElement[]} */ ([...row.children]);
    name.textContent = layer.name;
    bar.className = `stratum ${layer.kind}`;
    // By the cube root, a small flush can still be seen beside a large level.
    bar.style.width = `${100 * Math.cbrt(layer.bytes / largest)}%`;
    text.textContent = `${counted(layer.node_rows + layer.edge_rows, "row")} · ${size(layer.bytes)}${layer.files}`;
  });
  byId("compacting").hidden = !storage.compacting;
  const last = storage.last_compaction;
  const sentences = [
    storage.read_only
      ? "This server follows a store that another process writes."
      : `${counted(storage.flushes, "flush", "flushes")} and ${counted(storage.compactions, "compaction")} since start.`,
    `Manifest ${storage.manifest_version} was committed at ${new Date(storage.committed_at).toLocaleString()}.`,
    last
      ? `The last compaction merged ${counted(last.segments_merged, "segment")} in ${number(last.duration_ms)} ms.`
      : "",
  ];
  setText("activity", sentences.join(" "));
}

/** @param {Stats} stats */
function showPartitions({ positions, durable_positions, lag }) {
  const rows = Object.keys({ ...positions, ...lag })
    .sort()
    .flatMap((topic) =>
      Object.keys({ ...positions[topic], ...lag[topic] }).map((partition) => [
        topic,
        partition,
        ...[positions, durable_positions, lag].map(
          (each) => each[topic]?.[partition]?.toLocaleString("en") ?? "–",
        ),
      ]),
    );
  byId("partitions").replaceChildren(
    rows.length > 0
      ? table(["Topic", "Partition", "Position", "Durable", "Lag"], rows)
      : el("p", "hint", "No record has been applied yet."),
  );
  const lags = Object.values(lag).flatMap(Object.values);
  setText("lag", lags.length > 0 ? number(lags.reduce((sum, each) => sum + each)) : "–");
}

/** @param {Stats} stats */
function showRecords({ records, mappings }) {
  const outcomes = Object.keys(records);
  byId("records-panel").hidden = outcomes.length === 0;
  /** @type {(name: string, counts: Record<string, number>) => (Node | string)[]} */
  const row = (name, counts) => [
    name,
    ...outcomes.map((outcome) =>
      el(
        "span",
        outcome === "bad" && counts.bad > 0 ? "missing" : "",
        counts[outcome]?.toLocaleString("en") ?? "–",
      ),
    ),
  ];
  const headings = outcomes.map((outcome) => outcome.charAt(0).toUpperCase() + outcome.slice(1));
  const rows = Object.entries(mappings).map(([name, counts]) => row(name, counts));
  byId("records").replaceChildren(
    table(["Mapping", ...headings], [row("All records", records), ...rows]),
  );
}

/** @param {number} bytes */
function size(bytes) {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${(bytes / 1024 ** power).toFixed(power > 0 ? 1 : 0)} ${["B", "KiB", "MiB", "GiB", "TiB"][power]}`;
}

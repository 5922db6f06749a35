// What /v1/stats answers, and the pace of reads that cost a pass over the whole graph.

/**
 * @typedef {Record<string, Record<string, number>>} ByPartition
 * @typedef {{node_rows: number, edge_rows: number, bytes: number}} Layer
 *
 * @typedef {object} Storage
 * @property {boolean} read_only
 * @property {number} manifest_version
 * @property {string} committed_at
 * @property {Layer} memtable
 * @property {Layer[]} frozen
 * @property {(Layer & {level: number, segments: number})[]} runs
 * @property {boolean} compacting
 * @property {number} flushes
 * @property {number} compactions
 * @property {{segments_merged: number, duration_ms: number}} [last_compaction]
 * @property {string} [shared_location_error]
 *
 * @typedef {object} Stats
 * @property {ByPartition} positions
 * @property {ByPartition} durable_positions
 * @property {ByPartition} lag
 * @property {boolean} ready
 * @property {string} [not_ready_reason]
 * @property {Record<string, number>} records
 * @property {Record<string, Record<string, number>>} mappings
 * @property {{code: string, detail: string}[]} warnings
 * @property {Storage} storage
 */

/** After a read, rest this many times as long as it took. */
const REST = 15;
/** But no longer than this for each stored row: a slow answer about a small graph cost little. */
const MOST_REST_MS_PER_ROW = 0.05;

/** A read that runs only if the graph may have changed, and then rests. */
export class RationedRead {
  #read;
  #state = "";
  #nextAt = 0;
  #running = false;

  /** @param {() => Promise<boolean>} read resolves to false if it is worth another try */
  constructor(read) {
    this.#read = read;
  }

  /** @param {Stats} stats */
  async runIfDue({ positions, storage }) {
    const state = JSON.stringify([positions, storage.manifest_version, storage.memtable]);
    const started = performance.now();
    if (this.#running || state === this.#state || started < this.#nextAt) return;
    this.#running = true;
    try {
      this.#state = (await this.#read()) ? state : "";
    } finally {
      this.#running = false;
      const layers = [storage.memtable, ...storage.frozen, ...storage.runs];
      const rows = layers.reduce((sum, layer) => sum + layer.node_rows + layer.edge_rows, 0);
      const now = performance.now();
      this.#nextAt = now + Math.min(REST * (now - started), MOST_REST_MS_PER_ROW * rows);
    }
  }

  /** Makes it due at once. */
  reset() {
    this.#state = "";
    this.#nextAt = 0;
  }
}

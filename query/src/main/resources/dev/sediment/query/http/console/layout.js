// Decides where entities are drawn.

/** @import {Core, NodeCollection, NodeSingular, Position} from "cytoscape" */

/** The least room for an entity and its label. */
const LEAST_WIDTH = 64;
const HEIGHT = 60;
const FIRST_RING = 140;
/** Rings are ellipses, since labels and screens are wide. */
const STRETCH = 1.4;
const PATH_COLUMNS = 6;
const GAP = 16;

/**
 * Lays out by force what is connected, and lists the rest beneath it.
 * @param {Core} cy
 * @param {number} [length] what a typical arrow should have
 * @param {number} [variant] each number gives another layout
 */
export function byForce(cy, length, variant = 0) {
  const joined = cy.edges().connectedNodes();
  const width = roomFor(cy.nodes());
  // Starting from a grid makes like results look alike.
  inGrid(reordered(joined, variant), Math.ceil(Math.sqrt(joined.length * STRETCH)), width);
  if (joined.nonempty()) {
    joined
      .union(cy.edges())
      .layout({
        name: "cose",
        animate: false,
        nodeDimensionsIncludeLabels: true,
        idealEdgeLength: () => 80,
        nodeRepulsion: () => 40000,
        componentSpacing: 60,
        numIter: joined.length > 150 ? 200 : 1000,
      })
      .run();
    toWindow(joined, length);
  }
  const box = joined.boundingBox();
  const loose = cy.nodes().not(joined).nodes();
  const area = box.w * box.h + loose.length * width * HEIGHT;
  const span = Math.max(box.w, Math.sqrt(area * aspectOf(cy)));
  joined.shift({ x: -box.x1 - box.w / 2, y: -box.y2 - HEIGHT });
  inGrid(loose, Math.min(loose.length, Math.ceil(span / width)), width);
}

/**
 * Returns the nodes in an order that depends only on the variant. That of 0 is their own.
 * @param {NodeCollection} nodes
 * @param {number} variant
 */
function reordered(nodes, variant) {
  const ranks = new Map(nodes.map((node, at) => [node.id(), Math.sin(variant * (at + 1) ** 2)]));
  return nodes.sort((a, b) => (ranks.get(a.id()) ?? 0) - (ranks.get(b.id()) ?? 0)).nodes();
}

/**
 * Lays the entities out in their order, to and fro, as for a path.
 * @param {Core} cy
 */
export function inLine(cy) {
  const width = roomFor(cy.nodes()) + 90;
  cy.nodes().positions((_node, index) => {
    const [row, column] = [Math.floor(index / PATH_COLUMNS), index % PATH_COLUMNS];
    return { x: width * (row % 2 === 0 ? column : PATH_COLUMNS - 1 - column), y: 2 * HEIGHT * row };
  });
}

/**
 * Gives each added entity the nearest free place around the centre, type by type.
 * @param {NodeSingular} centre
 * @param {NodeCollection} added
 */
export function inRings(centre, added) {
  const nodes = centre.cy().nodes();
  const others = nodes.not(added).not(centre).nodes();
  const width = roomFor(nodes);
  if (added.length > 3 && others.nonempty() && !centre.hasClass("ringed")) stepOut(centre, others);
  centre.addClass("ringed");
  const taken = [centre, ...others].map((node) => node.position());
  const waiting = [...added].sort((a, b) =>
    a.data("record").type.localeCompare(b.data("record").type),
  );
  /** @param {Position} at */
  const isFree = (at) =>
    taken.every(({ x, y }) => Math.abs(x - at.x) >= width || Math.abs(y - at.y) >= HEIGHT);
  for (let radius = FIRST_RING; waiting.length > 0; radius += HEIGHT / 2) {
    // A few neighbours spread round the whole ring; many are packed.
    const few = radius === FIRST_RING && waiting.length < 12;
    const steps = few ? waiting.length : radius;
    for (let step = 0; step < steps && waiting.length > 0; step++) {
      const angle = (2 * Math.PI * step) / steps + (radius - FIRST_RING);
      const at = {
        x: centre.position("x") + STRETCH * radius * Math.cos(angle),
        y: centre.position("y") + radius * Math.sin(angle),
      };
      if (isFree(at)) {
        taken.push(at);
        waiting.shift()?.position(at);
      }
    }
  }
}

/**
 * Moves an entity away from the crowd, sideways for choice, until it has room for rings.
 * @param {NodeSingular} centre
 * @param {NodeCollection} others
 */
function stepOut(centre, others) {
  const box = others.boundingBox();
  const { x, y } = centre.position();
  const angle = Math.atan2((y - box.y1 - box.h / 2) / 4, x - box.x1 - box.w / 2);
  /** @param {NodeSingular} node */
  const isNear = (node) =>
    Math.hypot(
      (node.position("x") - centre.position("x")) / STRETCH,
      node.position("y") - centre.position("y"),
    ) <
    FIRST_RING + 2 * HEIGHT;
  while ([...others].some(isNear))
    centre.shift({ x: 20 * Math.cos(angle), y: 20 * Math.sin(angle) });
}

/**
 * Turns and stretches a layout to the shape of its window, so that it can be drawn large.
 * @param {NodeCollection} nodes
 * @param {number} [length] what a typical arrow should have, if not what it has
 */
function toWindow(nodes, length) {
  const aspect = aspectOf(nodes[0].cy());
  /** @param {(at: Position) => number} of */
  const mean = (of) => nodes.reduce((sum, node) => sum + of(node.position()), 0) / nodes.length;
  const centre = { x: mean(({ x }) => x), y: mean(({ y }) => y) };
  nodes.shift({ x: -centre.x, y: -centre.y });
  const longAxis =
    Math.atan2(
      2 * mean(({ x, y }) => x * y),
      mean(({ x, y }) => x * x - y * y),
    ) / 2;
  const turn = (aspect >= 1 ? 0 : Math.PI / 2) - longAxis;
  const lengths = nodes
    .connectedEdges()
    .map((edge) => distance(edge.source().position(), edge.target().position()))
    .filter((each) => each > 0)
    .sort((a, b) => a - b);
  const scale = length && lengths.length > 0 ? length / lengths[lengths.length >> 1] : 1;
  const [cos, sin] = [scale * Math.cos(turn), scale * Math.sin(turn)];
  nodes.positions((node) => {
    const { x, y } = node.position();
    return { x: x * cos - y * sin, y: x * sin + y * cos };
  });
  const box = nodes.boundingBox();
  const stretch = Math.min(2, Math.max(0.7, (aspect * box.h) / box.w));
  nodes.positions((node) => ({
    x: node.position("x") * Math.sqrt(stretch),
    y: node.position("y") / Math.sqrt(stretch),
  }));
  separate(nodes);
}

/**
 * Pushes nodes apart until none overlap.
 * @param {NodeCollection} nodes
 */
function separate(nodes) {
  const boxes = nodes.map((node) => ({
    ...node.position(),
    w: node.boundingBox().w + GAP,
    h: node.boundingBox().h + GAP,
  }));
  for (let round = 0, moved = true; moved && round < 200; round++) {
    moved = false;
    for (const [index, a] of boxes.entries()) {
      for (const b of boxes.slice(index + 1)) {
        const x = (a.w + b.w) / 2 - Math.abs(a.x - b.x);
        const y = (a.h + b.h) / 2 - Math.abs(a.y - b.y);
        if (x <= 0 || y <= 0) continue;
        const axis = x < y ? "x" : "y";
        const push = (Math.min(x, y) / 2 + 1) * (a[axis] < b[axis] ? -1 : 1);
        a[axis] += push;
        b[axis] -= push;
        moved = true;
      }
    }
  }
  nodes.positions((_node, index) => ({ x: boxes[index].x, y: boxes[index].y }));
}

/**
 * A drawing has no size while another view is on show.
 * @param {Core} cy
 */
function aspectOf(cy) {
  return cy.width() > 0 && cy.height() > 0 ? cy.width() / cy.height() : STRETCH;
}

/**
 * @param {Position} a
 * @param {Position} b
 */
function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/**
 * Places entities in rows that hang from the origin.
 * @param {NodeCollection} nodes
 * @param {number} columns
 * @param {number} width
 */
function inGrid(nodes, columns, width) {
  nodes.positions((_node, index) => ({
    x: width * ((index % columns) - (columns - 1) / 2),
    y: HEIGHT * Math.floor(index / columns),
  }));
}

/**
 * Returns the width of a place that fits any of these entities.
 * @param {NodeCollection} nodes
 */
function roomFor(nodes) {
  return Math.max(LEAST_WIDTH, ...nodes.map((node) => node.boundingBox().w + 12));
}

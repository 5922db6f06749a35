// Measures how hard a layout is to read.

/** @import {Core, EdgeSingular, Position} from "cytoscape" */

/**
 * Counts the pairs of arrows that cross.
 * @param {Core} cy
 */
export function tangles(cy) {
  const lines = cy.edges().map(endsOf);
  let count = 0;
  for (const [index, [a, b]] of lines.entries()) {
    for (const [c, d] of lines.slice(index + 1)) {
      if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0) count++;
    }
  }
  return count;
}

/** @param {EdgeSingular} edge */
function endsOf(edge) {
  return [edge.source().position(), edge.target().position()];
}

/**
 * Returns 1 or -1 for the side of a line on which a point lies, and 0 for one of its ends.
 * @param {Position} from
 * @param {Position} to
 * @param {Position} point
 */
function side(from, to, point) {
  return Math.sign((to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x));
}

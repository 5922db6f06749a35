/** Sediment and its peers behind one interface, and the check that they agree. */
@NullMarked
package dev.sediment.benchmarks.graph;

import org.jspecify.annotations.NullMarked;

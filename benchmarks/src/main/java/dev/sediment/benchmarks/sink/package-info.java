/** The peer sinks, which run inside the worker. */
@NullMarked
package dev.sediment.benchmarks.sink;

import org.jspecify.annotations.NullMarked;

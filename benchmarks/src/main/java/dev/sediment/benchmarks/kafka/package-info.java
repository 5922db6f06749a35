/** Measures through a real broker and Connect worker. */
@NullMarked
package dev.sediment.benchmarks.kafka;

import org.jspecify.annotations.NullMarked;

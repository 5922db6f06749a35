/** What all measures share: their settings, repetitions, targets and table. */
@NullMarked
package dev.sediment.benchmarks.harness;

import org.jspecify.annotations.NullMarked;

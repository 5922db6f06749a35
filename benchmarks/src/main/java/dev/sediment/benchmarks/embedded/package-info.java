/** Measures of stores inside this JVM. */
@NullMarked
package dev.sediment.benchmarks.embedded;

import org.jspecify.annotations.NullMarked;

/** The command that runs the benchmarks. Nothing in this module is shipped, or is an API. */
@NullMarked
package dev.sediment.benchmarks;

import org.jspecify.annotations.NullMarked;

/** Shared locations, and the rate of commits to one. */
@NullMarked
package dev.sediment.benchmarks.shared;

import org.jspecify.annotations.NullMarked;

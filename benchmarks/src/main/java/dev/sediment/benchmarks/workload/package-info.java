/** The seeded events and questions that every contender gets. */
@NullMarked
package dev.sediment.benchmarks.workload;

import org.jspecify.annotations.NullMarked;

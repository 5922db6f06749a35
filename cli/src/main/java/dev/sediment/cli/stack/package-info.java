/**
 * A real Kafka broker and real Connect workers, as child JVMs on loopback. The demo, the
 * integration tests and the benchmarks run on them. This is not API for other projects.
 */
@NullMarked
package dev.sediment.cli.stack;

import org.jspecify.annotations.NullMarked;

/**
 * The event contract: JSON events to graph changes, and back. The same contract as a JSON Schema
 * and as Avro schemas lies beside these classes, in {@code event.schema.json}, {@code event.avsc}
 * and {@code key.avsc}.
 */
@NullMarked
package dev.sediment.schemas;

import org.jspecify.annotations.NullMarked;

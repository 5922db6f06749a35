/**
 * Converts JSON events to graph changes, and back. Start at {@link
 * dev.sediment.schemas.EventDecoder}. The event format is also published as a JSON Schema and as
 * Avro schemas, in this package's resources {@code event.schema.json}, {@code event.avsc} and
 * {@code key.avsc}.
 */
@NullMarked
package dev.sediment.schemas;

import org.jspecify.annotations.NullMarked;

/**
 * The Kafka Connect sink. Kafka is the store's write-ahead log. A task resumes from the offsets in
 * the store, never from those of the consumer group. By default it fails if Kafka no longer has the
 * records that follow those offsets.
 */
@NullMarked
package dev.sediment.connect;

import org.jspecify.annotations.NullMarked;

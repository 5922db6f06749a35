/**
 * The Kafka Connect sink. Kafka is the store's write-ahead log: a task resumes from the positions
 * in the store, never from the consumer group's, and fails where Kafka cannot continue them.
 */
@NullMarked
package dev.sediment.connect;

import org.jspecify.annotations.NullMarked;

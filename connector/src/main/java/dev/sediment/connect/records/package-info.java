/** Turns Kafka Connect's records, from any converter, into changes to the graph. */
@NullMarked
package dev.sediment.connect.records;

import org.jspecify.annotations.NullMarked;

/** Events on their way from users' files to a Kafka topic. */
@NullMarked
package dev.sediment.cli.events;

import org.jspecify.annotations.NullMarked;

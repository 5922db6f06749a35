/** A converter for Avro in Confluent's wire format, with a schema registry client of its own. */
@NullMarked
package dev.sediment.connect.avro;

import org.jspecify.annotations.NullMarked;

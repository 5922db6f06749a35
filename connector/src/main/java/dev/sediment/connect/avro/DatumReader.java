package dev.sediment.connect.avro;

import java.io.IOException;
import org.apache.kafka.connect.data.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Reads data of one Avro schema straight into Connect's values.
 *
 * @param schema describes the values
 * @param step reads one
 */
record DatumReader(Schema schema, Step step) {
  interface Step {
    @Nullable Object read(DatumInput in) throws IOException;
  }
}

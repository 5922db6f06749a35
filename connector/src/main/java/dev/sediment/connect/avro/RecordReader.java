package dev.sediment.connect.avro;

import dev.sediment.schemas.codec.Utf8;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.errors.DataException;

/**
 * Reads Confluent's wire format:
 *
 * <pre>
 * byte 0      0
 * bytes 1-4   the schema's id in the registry, big-endian
 * the rest    one datum in Avro's binary encoding or, if the schema is "bytes", those bytes
 * </pre>
 *
 * Each record is read with the schema that wrote it, so schemas may evolve in any way.
 */
final class RecordReader {
  static final int HEADER_BYTES = 5;

  private final BoundedCache<Integer, Known> schemas;
  private final Function<Integer, Known> fetch;

  private record Known(Schema avro, DatumReader reader) {}

  RecordReader(Registry registry, AvroConfig config) {
    schemas = new BoundedCache<>(config.getInt(AvroConfig.CACHE_SIZE));
    fetch =
        id -> {
          Schema schema = registry.byId(id);
          return new Known(schema, DatumReaders.compile(schema));
        };
  }

  SchemaAndValue read(byte[] record) throws IOException {
    Utf8.checkRecordSize(record.length);
    if (record.length < HEADER_BYTES || record[0] != 0) {
      throw new DataException(
          "the record does not begin with the magic byte 0 and a schema id, so it is not in the"
              + " schema registry's wire format");
    }
    int id = ByteBuffer.wrap(record).getInt(1);
    if (id < 0) {
      throw new DataException("schema id " + id + " is not valid");
    }
    Known known = schemas.get(id, fetch);
    DatumReader reader = known.reader();
    if (known.avro().getType() == Schema.Type.BYTES) {
      byte[] bare = Arrays.copyOfRange(record, HEADER_BYTES, record.length);
      return new SchemaAndValue(reader.schema(), ScalarReaders.fromBytes(reader.schema(), bare));
    }
    try {
      DatumInput in = new DatumInput(record, HEADER_BYTES);
      Object value = reader.step().read(in);
      in.expectEnd();
      return new SchemaAndValue(reader.schema(), value);
    } catch (EOFException e) {
      throw new DataException("the record ends before schema " + id + " does", e);
    }
  }
}

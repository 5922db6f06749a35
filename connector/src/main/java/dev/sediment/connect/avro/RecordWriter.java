package dev.sediment.connect.avro;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Values;
import org.apache.kafka.connect.errors.DataException;
import org.jspecify.annotations.Nullable;

/** Writes the wire format that {@link RecordReader} describes. */
final class RecordWriter {
  private final Registry registry;
  private final AvroConfig config;
  private final String part;
  private final SubjectStrategy strategy;
  private final BoundedCache<Use, Registry.Registered> schemas;

  private record Use(String topic, Schema schema) {}

  /** The part is "key" or "value". */
  RecordWriter(Registry registry, AvroConfig config, String part) {
    this.registry = registry;
    this.config = config;
    this.part = part;
    String setting = part + AvroConfig.SUBJECT_STRATEGY;
    strategy = SubjectStrategy.parse(setting, config.getString(setting));
    schemas = new BoundedCache<>(config.getInt(AvroConfig.CACHE_SIZE));
  }

  byte[] write(String topic, @Nullable Schema declared, Object value) throws IOException {
    Schema schema = declared != null ? declared : inferred(value);
    Registry.Registered target = schemas.get(new Use(topic, schema), this::resolve);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(ByteBuffer.allocate(RecordReader.HEADER_BYTES).putInt(1, target.id()).array());
    if (target.schema().getType() == org.apache.avro.Schema.Type.BYTES) {
      out.write((byte[]) DatumWriter.raw(schema, value));
    } else {
      new DatumWriter(EncoderFactory.get().directBinaryEncoder(out, null))
          .write(target.schema(), schema, value);
    }
    return out.toByteArray();
  }

  private static Schema inferred(Object value) {
    Schema schema = value instanceof Struct struct ? struct.schema() : Values.inferSchema(value);
    if (schema == null || !(schema.type().isPrimitive() || value instanceof Struct)) {
      throw new DataException("Avro needs a schema, and this value has none");
    }
    return schema;
  }

  private Registry.Registered resolve(Use use) {
    org.apache.avro.Schema avro = AvroSchemas.of(use.schema());
    String subject = strategy.subject(use.topic(), part, avro.getFullName());
    String query = config.getBoolean(AvroConfig.NORMALIZE) ? "?normalize=true" : "";
    int id = config.getInt(AvroConfig.USE_ID);
    if (config.getBoolean(AvroConfig.AUTO_REGISTER)) {
      return registry.register(subject, avro, query);
    } else if (id >= 0) {
      return new Registry.Registered(id, registry.byId(id));
    }
    return config.getBoolean(AvroConfig.USE_LATEST)
        ? registry.latest(subject)
        : registry.lookUp(subject, avro, query);
  }
}

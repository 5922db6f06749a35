package dev.sediment.connect.avro;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.avro.JsonProperties;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.apache.kafka.connect.data.Field;
import org.jspecify.annotations.Nullable;

/** Builds Avro schemas from a Connect schema, or from the schema texts that a registry returns. */
final class AvroSchemas {
  private static final Pattern NOT_IN_A_NAME = Pattern.compile("[^A-Za-z0-9_.]|(?<=^|\\.)(?=\\d)");

  private final Map<RecordKey, Schema> records = new HashMap<>();
  private final Set<String> names = new HashSet<>();

  private record RecordKey(@Nullable String name, List<Field> fields) {}

  private AvroSchemas() {}

  /** A null key or value is written as no bytes, so the outermost schema is never optional. */
  static Schema of(org.apache.kafka.connect.data.Schema schema) {
    return new AvroSchemas().required(schema);
  }

  /**
   * Parses a schema, which comes last, after those that it refers to. What a registry has accepted
   * and producers have used must be readable, so this is lenient.
   */
  static Schema parse(List<String> sources) {
    Schema.Parser parser =
        new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
    sources.subList(0, sources.size() - 1).forEach(parser::parse);
    return parser.parse(sources.get(sources.size() - 1));
  }

  private Schema nullable(org.apache.kafka.connect.data.Schema schema) {
    Schema type = required(schema);
    if (!schema.isOptional()) {
      return type;
    }
    List<Schema> branches = new ArrayList<>(type.isUnion() ? type.getTypes() : List.of(type));
    branches.add(0, Schema.create(Schema.Type.NULL));
    return Schema.createUnion(branches);
  }

  private Schema required(org.apache.kafka.connect.data.Schema schema) {
    if (schema.type() != org.apache.kafka.connect.data.Schema.Type.STRUCT) {
      return ConnectProps.annotate(schema, unnamed(schema));
    } else if (ConnectProps.UNION.equals(schema.name())) {
      return Schema.createUnion(schema.fields().stream().map(f -> required(f.schema())).toList());
    }
    RecordKey key = new RecordKey(schema.name(), schema.fields());
    Schema record = records.get(key);
    if (record == null) {
      record = newRecord(schema.name() == null ? ConnectProps.UNNAMED : schema.name());
      records.put(key, ConnectProps.annotate(schema, record));
      record.setFields(schema.fields().stream().map(f -> field(f.name(), f.schema())).toList());
    }
    return record;
  }

  private Schema unnamed(org.apache.kafka.connect.data.Schema schema) {
    return switch (schema.type()) {
      case INT8, INT16 -> {
        Schema small = Schema.create(Schema.Type.INT);
        small.addProp(ConnectProps.TYPE, schema.type().getName());
        yield small;
      }
      case ARRAY -> Schema.createArray(nullable(schema.valueSchema()));
      case MAP -> map(schema.keySchema(), schema.valueSchema());
      default -> Schema.create(typeOf(schema));
    };
  }

  /** Returns the Avro type that holds the values of this schema most directly. */
  static Schema.Type typeOf(org.apache.kafka.connect.data.Schema schema) {
    return switch (schema.type()) {
      case INT8, INT16, INT32 -> Schema.Type.INT;
      case INT64 -> Schema.Type.LONG;
      case FLOAT32 -> Schema.Type.FLOAT;
      case FLOAT64 -> Schema.Type.DOUBLE;
      case BOOLEAN -> Schema.Type.BOOLEAN;
      case STRING -> Schema.Type.STRING;
      case BYTES -> Schema.Type.BYTES;
      case ARRAY -> Schema.Type.ARRAY;
      case MAP -> Schema.Type.MAP;
      case STRUCT -> Schema.Type.RECORD;
    };
  }

  private Schema map(
      org.apache.kafka.connect.data.Schema keys, org.apache.kafka.connect.data.Schema values) {
    if (typeOf(keys) == Schema.Type.STRING && !keys.isOptional()) {
      return Schema.createMap(nullable(values));
    }
    Schema entry = newRecord(ConnectProps.MAP_ENTRY);
    entry.addProp(ConnectProps.INTERNAL_TYPE, "MapEntry");
    entry.setFields(List.of(field("key", keys), field("value", values)));
    return Schema.createArray(entry);
  }

  /** Defaults let the registry see an added field as a compatible change. */
  private Schema.Field field(String name, org.apache.kafka.connect.data.Schema schema) {
    Object fallback = schema.isOptional() ? JsonProperties.NULL_VALUE : null;
    if (!schema.isOptional() && schema.type().isPrimitive() && schema.defaultValue() != null) {
      Object raw = DatumWriter.raw(schema, schema.defaultValue());
      fallback = raw instanceof Byte || raw instanceof Short ? ((Number) raw).intValue() : raw;
    }
    return new Schema.Field(name, nullable(schema), null, fallback);
  }

  private Schema newRecord(String wanted) {
    String valid = NOT_IN_A_NAME.matcher(wanted).replaceAll("_");
    String name = valid;
    for (int n = 2; !names.add(name); n++) {
      name = valid + n;
    }
    return Schema.createRecord(name, null, null, false);
  }
}

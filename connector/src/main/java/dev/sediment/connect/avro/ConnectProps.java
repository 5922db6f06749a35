package dev.sediment.connect.avro;

import java.util.Map;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.kafka.connect.data.Date;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Time;
import org.apache.kafka.connect.data.Timestamp;
import org.jspecify.annotations.Nullable;

/** How an Avro schema carries what only Connect's schemas have, by Confluent's convention. */
final class ConnectProps {
  static final String TYPE = "connect.type";
  static final String NAMESPACE = "io.confluent.connect.avro";
  static final String UNION = NAMESPACE + ".Union";
  static final String ENUM = NAMESPACE + ".Enum";
  static final String MAP_ENTRY = NAMESPACE + ".MapEntry";
  static final String UNNAMED = NAMESPACE + ".ConnectDefault";
  static final String INTERNAL_TYPE = "connect.internal.type";

  private static final String NAME = "connect.name";
  private static final String VERSION = "connect.version";
  private static final String PARAMETERS = "connect.parameters";

  /** Names the schema of an Avro logical type that Connect lacks, as in avro.time-micros. */
  private static final String LOGICAL_PREFIX = "avro.";

  private static final Map<String, String> LOGICAL_TYPES =
      Map.of(
          Date.LOGICAL_NAME, "date",
          Time.LOGICAL_NAME, "time-millis",
          Timestamp.LOGICAL_NAME, "timestamp-millis",
          Decimal.LOGICAL_NAME, "decimal");

  /** Avro demands a precision, and Connect's decimals need not declare one. */
  private static final int DEFAULT_PRECISION = 64;

  private ConnectProps() {}

  /** Returns whether an array of these stands for a map whose keys are not strings. */
  static boolean isMapEntry(Schema avro) {
    return avro.getType() == Schema.Type.RECORD
        && avro.getFields().size() == 2
        && (avro.getFullName().equals(MAP_ENTRY) || "MapEntry".equals(avro.getProp(INTERNAL_TYPE)));
  }

  /** Gives a Connect schema the name, version and parameters that the Avro schema declares. */
  static SchemaBuilder describe(Schema avro, SchemaBuilder builder) {
    String name = name(avro);
    if (builder.name() == null && name != null) {
      builder.name(name);
    }
    if (builder.version() == null && avro.getObjectProp(VERSION) instanceof Integer version) {
      builder.version(version);
    }
    if (avro.getObjectProp(PARAMETERS) instanceof Map<?, ?> parameters) {
      parameters.forEach((key, value) -> builder.parameter(key.toString(), String.valueOf(value)));
    }
    return builder;
  }

  /** The reverse of {@link #describe}. */
  static Schema annotate(org.apache.kafka.connect.data.Schema schema, Schema avro) {
    String name = schema.name();
    Map<String, String> parameters = schema.parameters() == null ? Map.of() : schema.parameters();
    if (schema.version() != null) {
      avro.addProp(VERSION, schema.version());
    }
    if (!parameters.isEmpty()) {
      avro.addProp(PARAMETERS, parameters);
    }
    if (name == null) {
      return avro;
    }
    avro.addProp(NAME, name);
    if (LOGICAL_TYPES.containsKey(name)) {
      avro.addProp(LogicalType.LOGICAL_TYPE_PROP, LOGICAL_TYPES.get(name));
    } else if (name.startsWith(LOGICAL_PREFIX) && avro.getType() != Schema.Type.RECORD) {
      avro.addProp(LogicalType.LOGICAL_TYPE_PROP, name.substring(LOGICAL_PREFIX.length()));
    }
    if (name.equals(Decimal.LOGICAL_NAME)) {
      int scale = Integer.parseInt(parameters.getOrDefault(Decimal.SCALE_FIELD, "0"));
      String precision = parameters.get("connect.decimal.precision");
      avro.addProp("scale", scale);
      avro.addProp(
          "precision",
          precision == null ? Math.max(scale, DEFAULT_PRECISION) : Integer.parseInt(precision));
    }
    return avro;
  }

  private static @Nullable String name(Schema avro) {
    LogicalType logical = avro.getLogicalType();
    if (avro.getProp(NAME) != null) {
      return avro.getProp(NAME);
    } else if (logical != null) {
      return LOGICAL_TYPES.entrySet().stream()
          .filter(type -> type.getValue().equals(logical.getName()))
          .map(Map.Entry::getKey)
          .findFirst()
          .orElse(LOGICAL_PREFIX + logical.getName());
    }
    boolean named =
        avro.getType() == Schema.Type.RECORD
            || avro.getType() == Schema.Type.ENUM
            || avro.getType() == Schema.Type.FIXED;
    return named && !avro.getFullName().startsWith(UNNAMED) ? avro.getFullName() : null;
  }
}

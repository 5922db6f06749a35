package dev.sediment.connect.avro;

import dev.sediment.schemas.codec.Messages;
import dev.sediment.schemas.codec.Utf8;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.Encoder;
import org.apache.kafka.connect.data.Date;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Time;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.errors.DataException;
import org.jspecify.annotations.Nullable;

/**
 * Encodes Connect's values by an Avro schema: the one derived from their own, or one from the
 * registry, whose fields are matched by name. What that schema cannot hold is an error.
 */
final class DatumWriter {
  private final Encoder out;

  DatumWriter(Encoder out) {
    this.out = out;
  }

  /** Returns the number or bytes beneath a logical type, and any other value as it is. */
  @SuppressWarnings("JavaUtilDate") // Connect's three temporal types are all this class.
  static Object raw(org.apache.kafka.connect.data.Schema schema, Object value) {
    if (value instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.duplicate().get(bytes);
      return bytes;
    }
    return switch (String.valueOf(schema.name())) {
      case Decimal.LOGICAL_NAME -> Decimal.fromLogical(schema, (BigDecimal) value);
      case Date.LOGICAL_NAME -> Date.fromLogical(schema, (java.util.Date) value);
      case Time.LOGICAL_NAME -> Time.fromLogical(schema, (java.util.Date) value);
      case Timestamp.LOGICAL_NAME -> Timestamp.fromLogical(schema, (java.util.Date) value);
      default -> value;
    };
  }

  void write(Schema avro, org.apache.kafka.connect.data.Schema schema, @Nullable Object value)
      throws IOException {
    if (value instanceof Struct union && ConnectProps.UNION.equals(schema.name())) {
      Field set =
          schema.fields().stream()
              .filter(field -> union.getWithoutDefault(field.name()) != null)
              .findFirst()
              .orElse(schema.fields().get(0));
      write(avro, set.schema(), union.getWithoutDefault(set.name()));
      return;
    }
    List<Schema> branches = avro.isUnion() ? avro.getTypes() : List.of(avro);
    Schema chosen =
        branches.stream()
            .filter(branch -> fit(branch, schema, value) > 0)
            .max(Comparator.comparingInt(branch -> fit(branch, schema, value)))
            .orElseThrow(() -> misfit(value == null ? "null" : schema.type().getName(), avro));
    if (avro.isUnion()) {
      out.writeIndex(avro.getIndexNamed(chosen.getFullName()));
    }
    if (value != null) {
      writePresent(chosen, schema, raw(schema, value));
    }
  }

  /** Rates a type for a value: 0 cannot hold it, 1 can, 2 is its own type, 3 has its name too. */
  private static int fit(
      Schema avro, org.apache.kafka.connect.data.Schema schema, @Nullable Object value) {
    Schema.Type own = value == null ? Schema.Type.NULL : AvroSchemas.typeOf(schema);
    if (value instanceof BigDecimal number
        && avro.getLogicalType() instanceof LogicalTypes.Decimal decimal
        && decimal.getScale() != number.scale()) {
      return 0;
    } else if (avro.getType() == own) {
      return avro.getFullName().equals(schema.name()) ? 3 : 2;
    }
    boolean holds =
        switch (avro.getType()) {
          case LONG -> own == Schema.Type.INT;
          case DOUBLE -> own == Schema.Type.FLOAT || own == Schema.Type.INT;
          case ENUM -> value instanceof String symbol && avro.hasEnumSymbol(symbol);
          case FIXED -> own == Schema.Type.BYTES;
          case ARRAY -> own == Schema.Type.MAP && ConnectProps.isMapEntry(avro.getElementType());
          default -> false;
        };
    return holds ? 1 : 0;
  }

  private void writePresent(Schema avro, org.apache.kafka.connect.data.Schema schema, Object value)
      throws IOException {
    switch (avro.getType()) {
      case BOOLEAN -> out.writeBoolean((Boolean) value);
      case INT -> out.writeInt(((Number) value).intValue());
      case LONG -> out.writeLong(((Number) value).longValue());
      case FLOAT -> out.writeFloat((Float) value);
      case DOUBLE -> out.writeDouble(((Number) value).doubleValue());
      case STRING -> out.writeBytes(Utf8.encode((String) value));
      case ENUM -> out.writeEnum(avro.getEnumOrdinal((String) value));
      case BYTES -> out.writeBytes((byte[]) value);
      case FIXED -> out.writeFixed(padded(avro, (byte[]) value));
      case RECORD -> writeStruct(avro, (Struct) value);
      default -> writeItems(avro, schema, value);
    }
  }

  private void writeStruct(Schema avro, Struct struct) throws IOException {
    for (Field field : struct.schema().fields()) {
      if (avro.getField(field.name()) == null && struct.getWithoutDefault(field.name()) != null) {
        throw misfit("the field " + Messages.quote(field.name()), avro);
      }
    }
    for (Schema.Field target : avro.getFields()) {
      Field field = struct.schema().field(target.name());
      if (field == null) {
        Object fallback = GenericData.get().getDefaultValue(target);
        new GenericDatumWriter<>(target.schema()).write(fallback, out);
      } else {
        // An optional field's null is a value, which Struct.get would replace by the default.
        boolean optional = field.schema().isOptional();
        Object value = optional ? struct.getWithoutDefault(field.name()) : struct.get(field);
        write(target.schema(), field.schema(), value);
      }
    }
  }

  /** Arrays and maps have the same framing. */
  private void writeItems(Schema avro, org.apache.kafka.connect.data.Schema schema, Object value)
      throws IOException {
    Collection<?> items = value instanceof Map<?, ?> map ? map.entrySet() : (Collection<?>) value;
    out.writeArrayStart();
    out.setItemCount(items.size());
    for (Object item : items) {
      out.startItem();
      if (!(item instanceof Map.Entry<?, ?> entry)) {
        write(avro.getElementType(), schema.valueSchema(), item);
      } else if (avro.getType() == Schema.Type.MAP) {
        out.writeBytes(Utf8.encode((String) entry.getKey()));
        write(avro.getValueType(), schema.valueSchema(), entry.getValue());
      } else {
        List<Schema.Field> pair = avro.getElementType().getFields();
        write(pair.get(0).schema(), schema.keySchema(), entry.getKey());
        write(pair.get(1).schema(), schema.valueSchema(), entry.getValue());
      }
    }
    out.writeArrayEnd();
  }

  /** A decimal is widened to the fixed size by its sign. */
  private static byte[] padded(Schema fixed, byte[] bytes) {
    int padding = fixed.getFixedSize() - bytes.length;
    if (padding < 0 || (padding > 0 && !(fixed.getLogicalType() instanceof LogicalTypes.Decimal))) {
      throw misfit(bytes.length + " bytes", fixed);
    }
    byte[] all = new byte[fixed.getFixedSize()];
    Arrays.fill(all, 0, padding, padding > 0 && bytes[0] < 0 ? (byte) -1 : 0);
    System.arraycopy(bytes, 0, all, padding, bytes.length);
    return all;
  }

  private static DataException misfit(String what, Schema avro) {
    return new DataException("the Avro type " + avro.getFullName() + " cannot hold " + what);
  }
}

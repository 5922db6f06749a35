package dev.sediment.connect.avro;

import java.math.BigInteger;
import java.util.function.UnaryOperator;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.kafka.connect.data.Date;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Time;
import org.apache.kafka.connect.data.Timestamp;

/** Readers for the Avro types that hold no others. */
final class ScalarReaders {
  private ScalarReaders() {}

  /** The operator marks the schema as optional, where it is. */
  static DatumReader compile(Schema avro, UnaryOperator<SchemaBuilder> presence) {
    SchemaBuilder builder = ConnectProps.describe(avro, type(avro));
    org.apache.kafka.connect.data.Schema schema = presence.apply(builder).build();
    return new DatumReader(schema, step(avro, schema));
  }

  static Object fromBytes(org.apache.kafka.connect.data.Schema schema, byte[] bytes) {
    return Decimal.LOGICAL_NAME.equals(schema.name()) ? Decimal.toLogical(schema, bytes) : bytes;
  }

  private static SchemaBuilder type(Schema avro) {
    return switch (avro.getType()) {
      case BOOLEAN -> SchemaBuilder.bool();
      case INT ->
          switch (String.valueOf(avro.getProp(ConnectProps.TYPE))) {
            case "int8" -> SchemaBuilder.int8();
            case "int16" -> SchemaBuilder.int16();
            default -> SchemaBuilder.int32();
          };
      case LONG -> SchemaBuilder.int64();
      case FLOAT -> SchemaBuilder.float32();
      case DOUBLE -> SchemaBuilder.float64();
      case BYTES, FIXED ->
          avro.getLogicalType() instanceof LogicalTypes.Decimal decimal
              ? Decimal.builder(decimal.getScale())
              : SchemaBuilder.bytes();
      case ENUM -> SchemaBuilder.string().parameter(ConnectProps.ENUM, avro.getFullName());
      case NULL -> SchemaBuilder.string().optional();
      default -> SchemaBuilder.string();
    };
  }

  private static DatumReader.Step step(Schema avro, org.apache.kafka.connect.data.Schema schema) {
    return switch (avro.getType()) {
      case BOOLEAN -> DatumInput::bool;
      case INT -> integer(schema);
      case LONG ->
          Timestamp.LOGICAL_NAME.equals(schema.name())
              ? in -> Timestamp.toLogical(schema, in.decoder().readLong())
              : in -> in.decoder().readLong();
      case FLOAT -> in -> in.decoder().readFloat();
      case DOUBLE -> in -> in.decoder().readDouble();
      case BYTES -> in -> fromBytes(schema, in.bytes());
      case FIXED -> in -> fromBytes(schema, in.fixed(avro.getFixedSize()));
      case ENUM -> in -> avro.getEnumSymbols().get(in.index(avro.getEnumSymbols().size()));
      case NULL -> in -> null;
      default -> DatumInput::string;
    };
  }

  private static DatumReader.Step integer(org.apache.kafka.connect.data.Schema schema) {
    if (Date.LOGICAL_NAME.equals(schema.name())) {
      return in -> Date.toLogical(schema, in.decoder().readInt());
    } else if (Time.LOGICAL_NAME.equals(schema.name())) {
      return in -> Time.toLogical(schema, in.decoder().readInt());
    }
    return switch (schema.type()) {
      case INT8 -> in -> BigInteger.valueOf(in.decoder().readInt()).byteValueExact();
      case INT16 -> in -> BigInteger.valueOf(in.decoder().readInt()).shortValueExact();
      default -> in -> in.decoder().readInt();
    };
  }
}

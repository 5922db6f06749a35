package dev.sediment.cli.suggest.sampling;

import dev.sediment.cli.terminal.CommandException;
import dev.sediment.connect.avro.AvroConverter;
import java.io.IOError;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.Map;
import java.util.StringJoiner;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.jspecify.annotations.Nullable;

/** Reads the keys, or the values, of sampled records, and learns which converter they need. */
final class PartReader implements AutoCloseable {
  private enum WireFormat {
    TEXT("text or JSON", "org.apache.kafka.connect.converters.ByteArrayConverter"),
    AVRO("Avro", AvroConverter.class.getName()),
    INT("32-bit integers", "org.apache.kafka.connect.converters.IntegerConverter"),
    LONG("64-bit integers", "org.apache.kafka.connect.converters.LongConverter");

    private final String description;
    private final String converter;

    WireFormat(String description, String converter) {
      this.description = description;
      this.converter = converter;
    }
  }

  private final String part;
  private final boolean isKey;
  private final @Nullable AvroConverter avro;

  /** The first topic in which each format was seen. */
  private final Map<WireFormat, String> seen = new EnumMap<>(WireFormat.class);

  PartReader(boolean isKey, ClientSettings settings) {
    this.isKey = isKey;
    part = isKey ? "key" : "value";
    avro = settings.hasRegistry() ? new AvroConverter() : null;
    if (avro != null) {
      avro.configure(settings.forConverter(), isKey);
    }
  }

  /** Returns what the converter that suits these bytes would give. */
  SchemaAndValue read(String topic, Headers headers, byte @Nullable [] bytes) {
    if (bytes == null || bytes.length == 0) {
      return new SchemaAndValue(null, bytes);
    }
    WireFormat format = formatOf(headers, bytes);
    seen.putIfAbsent(format, topic);
    return switch (format) {
      case TEXT -> new SchemaAndValue(null, bytes);
      case AVRO -> readAvro(topic, headers, bytes);
      case INT -> new SchemaAndValue(null, ByteBuffer.wrap(bytes).getInt());
      case LONG -> new SchemaAndValue(null, ByteBuffer.wrap(bytes).getLong());
    };
  }

  /** Returns the class of the converter that reads all records so far. */
  String converter() {
    if (seen.size() > 1) {
      StringJoiner formats = new StringJoiner(" and ");
      seen.forEach((format, topic) -> formats.add(format.description + " in " + topic));
      throw new CommandException(
          "the %ss are %s, but a connector has one %s.converter; sample topics of one format"
              .formatted(part, formats, part));
    }
    return seen.keySet().stream().findAny().orElse(WireFormat.TEXT).converter;
  }

  @Override
  public void close() {
    if (avro != null) {
      avro.close();
    }
  }

  /** Eight bytes that begin with 0 are Avro only if a schema's id, which is never 0, follows. */
  private WireFormat formatOf(Headers headers, byte[] bytes) {
    if (headers.lastHeader("__" + part + "_schema_id") != null) {
      return WireFormat.AVRO;
    } else if (bytes[0] != 0 && bytes[0] != 1) {
      return WireFormat.TEXT;
    } else if (isKey && bytes.length == Integer.BYTES) {
      return WireFormat.INT;
    } else if (isKey && bytes.length == Long.BYTES && !seen.containsKey(WireFormat.AVRO)) {
      boolean noSchema = avro == null || ByteBuffer.wrap(bytes).getInt(1) == 0;
      return noSchema || seen.containsKey(WireFormat.LONG) ? WireFormat.LONG : WireFormat.AVRO;
    }
    return WireFormat.AVRO;
  }

  private SchemaAndValue readAvro(String topic, Headers headers, byte[] bytes) {
    if (avro == null) {
      throw new CommandException(
          "the %ss of %s are in a schema registry's wire format; pass --schema-registry URL"
              .formatted(part, topic));
    }
    try {
      return avro.toConnectData(topic, headers, bytes);
    } catch (IOError e) {
      String cause = String.valueOf((e.getCause() == null ? e : e.getCause()).getMessage());
      throw new CommandException(
          cause
              .replaceFirst("^Gave up after \\S+ waiting for", "no schema came from")
              .replaceAll("[\\w.]*\\.ConnectException.*", "it cannot be reached")
              .replaceAll("[\\w.]+Exception: ", ""),
          e);
    }
  }
}

package dev.sediment.connect.avro;

import dev.sediment.schemas.codec.Messages;
import java.io.IOError;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.storage.Converter;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes Avro in Confluent's wire format, against any registry with Confluent's REST API.
 *
 * <p>Under {@code errors.tolerance=all}, Connect skips a record on any exception from a converter.
 * So only a record's own faults are exceptions here. While the registry is away the converter
 * waits. When waiting cannot help, it throws an {@link IOError}, which Connect never tolerates: the
 * task fails and the record stays in Kafka.
 */
public final class AvroConverter implements Converter, AutoCloseable {
  private @Nullable Configured configured;

  private record Configured(RegistryHttp http, RecordReader reader, RecordWriter writer) {}

  /** Creates a converter that {@link #configure} makes ready. */
  public AvroConverter() {}

  @Override
  public ConfigDef config() {
    return AvroConfig.definition();
  }

  @Override
  public void configure(Map<String, ?> settings, boolean isKey) {
    AvroConfig config = new AvroConfig(settings);
    RegistryHttp http = new RegistryHttp(config);
    Registry registry = new Registry(http);
    configured =
        new Configured(
            http,
            new RecordReader(registry, config),
            new RecordWriter(registry, config, isKey ? "key" : "value"));
  }

  @Override
  public SchemaAndValue toConnectData(String topic, byte @Nullable [] value) {
    RecordReader reader = configured().reader();
    try {
      return value == null ? SchemaAndValue.NULL : reader.read(value);
    } catch (IOException | RuntimeException e) {
      throw new DataException(Messages.printable("Cannot read Avro: " + Messages.of(e)), e);
    }
  }

  @Override
  public byte @Nullable [] fromConnectData(
      String topic, @Nullable Schema schema, @Nullable Object value) {
    RecordWriter writer = configured().writer();
    try {
      return value == null ? null : writer.write(topic, schema, value);
    } catch (IOException | RuntimeException e) {
      throw new DataException(Messages.printable("Cannot write Avro: " + Messages.of(e)), e);
    }
  }

  /** Ends any wait for the registry. */
  @Override
  public void close() {
    if (configured != null) {
      configured.http().close();
    }
  }

  private Configured configured() {
    if (configured == null) {
      throw new IllegalStateException("The converter has not been configured");
    }
    return configured;
  }
}

package dev.sediment.connect.avro;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.jspecify.annotations.Nullable;

/**
 * Compiles an Avro schema into a reader. Values have the shapes that Confluent's converter gives
 * them. Defaults are not carried over, so that nothing downstream can put one in place of a null.
 */
final class DatumReaders {
  private final Map<RecordKey, DatumReader> records = new HashMap<>();
  private final Set<RecordKey> reused = new HashSet<>();

  private enum Presence {
    REQUIRED,
    OPTIONAL;

    SchemaBuilder mark(SchemaBuilder builder) {
      return this == OPTIONAL ? builder.optional() : builder;
    }
  }

  private record RecordKey(String fullName, Presence presence) {}

  private DatumReaders() {}

  static DatumReader compile(Schema avro) {
    return new DatumReaders().compile(avro, Presence.REQUIRED);
  }

  private DatumReader compile(Schema avro, Presence presence) {
    return switch (avro.getType()) {
      case RECORD -> struct(avro, presence);
      case UNION -> union(avro.getTypes());
      case MAP -> map(avro, presence, Schema.create(Schema.Type.STRING), avro.getValueType());
      case ARRAY -> {
        Schema item = avro.getElementType();
        yield ConnectProps.isMapEntry(item)
            ? map(
                avro, presence, item.getFields().get(0).schema(), item.getFields().get(1).schema())
            : array(avro, presence);
      }
      default -> ScalarReaders.compile(avro, presence::mark);
    };
  }

  private DatumReader struct(Schema avro, Presence presence) {
    RecordKey key = new RecordKey(avro.getFullName(), presence);
    DatumReader known = records.get(key);
    if (known != null) {
      reused.add(key);
      return known;
    }
    SchemaBuilder builder = presence.mark(ConnectProps.describe(avro, SchemaBuilder.struct()));
    List<DatumReader.Step> steps = new ArrayList<>();
    // A built schema cannot hold itself, so a recursive record keeps the builder as its schema.
    records.put(key, struct(builder, steps));
    for (Schema.Field field : avro.getFields()) {
      DatumReader reader = compile(field.schema(), Presence.REQUIRED);
      builder.field(field.name(), reader.schema());
      steps.add(reader.step());
    }
    if (!reused.contains(key)) {
      records.put(key, struct(builder.build(), steps));
    }
    return requireNonNull(records.get(key));
  }

  private static DatumReader struct(
      org.apache.kafka.connect.data.Schema schema, List<DatumReader.Step> steps) {
    return new DatumReader(
        schema,
        in -> {
          in.enter();
          Struct struct = new Struct(schema);
          for (Field field : schema.fields()) {
            struct.put(field, steps.get(field.index()).read(in));
          }
          in.leave();
          return struct;
        });
  }

  private DatumReader array(Schema avro, Presence presence) {
    DatumReader item = compile(avro.getElementType(), Presence.REQUIRED);
    return new DatumReader(
        presence.mark(ConnectProps.describe(avro, SchemaBuilder.array(item.schema()))).build(),
        in -> {
          List<@Nullable Object> items = new ArrayList<>();
          for (long count; (count = in.block()) > 0; ) {
            for (long i = 0; i < count; i++) {
              items.add(item.step().read(in));
            }
          }
          return items;
        });
  }

  /** A map and an array of key-value records are the same on the wire. */
  private DatumReader map(Schema avro, Presence presence, Schema keys, Schema values) {
    DatumReader key = compile(keys, Presence.REQUIRED);
    DatumReader value = compile(values, Presence.REQUIRED);
    SchemaBuilder builder = SchemaBuilder.map(key.schema(), value.schema());
    return new DatumReader(
        presence.mark(ConnectProps.describe(avro, builder)).build(),
        in -> {
          in.enter();
          Map<@Nullable Object, @Nullable Object> entries = new LinkedHashMap<>();
          for (long count; (count = in.block()) > 0; ) {
            for (long i = 0; i < count; i++) {
              entries.put(key.step().read(in), value.step().read(in));
            }
          }
          in.leave();
          return entries;
        });
  }

  /** One type and null make an optional value. More make a struct with one field set. */
  private DatumReader union(List<Schema> branches) {
    List<Schema> types = branches.stream().filter(b -> b.getType() != Schema.Type.NULL).toList();
    Presence presence = types.size() < branches.size() ? Presence.OPTIONAL : Presence.REQUIRED;
    List<DatumReader.Step> steps = new ArrayList<>();
    org.apache.kafka.connect.data.Schema schema;
    if (types.size() <= 1) {
      DatumReader only =
          compile(types.isEmpty() ? Schema.create(Schema.Type.NULL) : types.get(0), presence);
      schema = only.schema();
      steps.add(only.step());
    } else {
      SchemaBuilder builder = presence.mark(SchemaBuilder.struct().name(ConnectProps.UNION));
      List<DatumReader> readers = types.stream().map(t -> compile(t, Presence.OPTIONAL)).toList();
      for (int i = 0; i < types.size(); i++) {
        String name = types.get(i).getName();
        boolean unique = types.stream().filter(type -> type.getName().equals(name)).count() == 1;
        builder.field(unique ? name : types.get(i).getFullName(), readers.get(i).schema());
      }
      schema = builder.build();
      for (Field field : schema.fields()) {
        DatumReader.Step step = readers.get(field.index()).step();
        steps.add(in -> new Struct(schema).put(field, step.read(in)));
      }
    }
    if (presence == Presence.OPTIONAL) {
      steps.add(
          branches.stream().map(Schema::getType).toList().indexOf(Schema.Type.NULL), in -> null);
    }
    return new DatumReader(schema, in -> steps.get(in.index(branches.size())).read(in));
  }
}

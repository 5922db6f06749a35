package dev.sediment.benchmarks.workload;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.schemas.EventKeys;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.util.AbstractList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The events of a benchmark: a load, then a second phase of updates, patches and deletes. Each is a
 * function of the seed and its own number, so a workload of any size takes no memory.
 */
public final class Workload {
  /** The type of one entity in a hundred. */
  public static final String RARE_TYPE = "vault";

  /** The property that holds the number of the update that wrote it, counting from 1. */
  public static final String REVISION = "revision";

  private static final int ENTITIES = 500_000;
  private static final int MIN_ENTITIES = 100;
  private static final int DELETABLE_EVERY = 23;
  private static final List<String> TYPES =
      List.of("host", "service", "database", "queue", "bucket", "function", "account");
  private static final List<String> CLASSES = List.of("Compute", "Storage", "Network", "Identity");
  private static final List<String> VERBS =
      List.of("CALLS", "DEPENDS_ON", "OWNS", "READS", "RUNS", "WRITES");
  private static final List<String> SOURCES = List.of("aws-prod", "gcp-prod", "cmdb", "scanner");
  private static final List<String> REGIONS = List.of("eu-west-1", "us-east-2", "ap-south-1");

  private final long origin;
  private final int entities;

  /** The independent sequences of random numbers. */
  private enum Draw {
    ENTITY,
    RELATIONSHIP,
    UPDATE,
    PROBE
  }

  /** Creates one of 500,000 entities and 1.5 million relationships, times the scale. */
  public Workload(long seed, double scale) {
    origin = new SplittableRandom(seed).nextLong();
    entities = Math.max(MIN_ENTITIES, Math.toIntExact(Math.round(ENTITIES * scale)));
  }

  /** Returns how many entities the load creates. */
  public int entities() {
    return entities;
  }

  /** Returns the first phase: all entities, then three relationships for each. */
  public List<Change> load() {
    return generated(
        4 * entities,
        i ->
            i < entities
                ? new Change.UpsertEntity(entity(i))
                : new Change.UpsertRelationship(relationship(i - entities)));
  }

  /** Returns the second phase, which is a tenth as long as the first. */
  public List<Change> updates() {
    return generated(4 * entities / 10, this::update);
  }

  /** Returns both phases. */
  public List<Change> events() {
    List<Change> load = load();
    List<Change> updates = updates();
    return generated(
        load.size() + updates.size(),
        i -> i < load.size() ? load.get(i) : updates.get(i - load.size()));
  }

  /** Returns entities that neither phase touches, so they may apply before or after those. */
  public List<Change> newcomers(int count) {
    return generated(count, i -> new Change.UpsertEntity(entity(entities + i)));
  }

  /** Returns an entity as the load writes it. The numbers go on past {@link #entities}. */
  public Entity entity(int number) {
    return entity(number, 0, random(Draw.ENTITY, number));
  }

  private static Entity entity(int number, int revision, SplittableRandom random) {
    String type = type(number);
    return new Entity(
        id(number),
        type,
        CLASSES.get(number % CLASSES.size()),
        type + "-" + number,
        null,
        pick(SOURCES, random),
        0,
        properties(
            "\"region\":\""
                + pick(REGIONS, random)
                + "\",\"owner\":\"team-"
                + random.nextInt(1000)
                + "\",\"cpus\":"
                + (1 << random.nextInt(7))
                + ",\"active\":"
                + random.nextBoolean(),
            revision));
  }

  /**
   * Returns an event of the second phase, which goes on without end past {@link #updates}. A
   * deleted entity never returns: Neo4j could not bring its relationships back.
   */
  public Change update(int number) {
    SplittableRandom random = random(Draw.UPDATE, number);
    int revision = number + 1;
    int percentile = random.nextInt(100);
    if (percentile < 5) {
      int deletable = random.nextInt(entities / DELETABLE_EVERY) + 1;
      return new Change.DeleteEntity(id(deletable * DELETABLE_EVERY - 1));
    } else if (percentile < 35) {
      return new Change.UpsertEntity(entity(lasting(random), revision, random));
    } else if (percentile < 60) {
      int entity = lasting(random);
      PropertyMap patch =
          properties("\"cpus\":" + random.nextInt(1, 65) + ",\"active\":null", revision);
      return new Change.PatchEntity(
          Entity.of(id(entity), type(entity)).withProperties(patch), Set.of());
    }
    Relationship old = relationship(random.nextInt(3 * entities));
    if (percentile < 75) {
      return new Change.UpsertRelationship(old.withProperties(connection(revision, random)));
    } else if (percentile < 85) {
      PropertyMap patch = properties("\"port\":" + random.nextInt(65_536), revision);
      return new Change.PatchRelationship(old.withSource(null).withProperties(patch), Set.of());
    }
    return new Change.DeleteRelationship(old.id());
  }

  /** Returns the ids that the second phase deletes. */
  public Set<String> deleted() {
    return updates().stream()
        .filter(Change.DeleteEntity.class::isInstance)
        .map(EventKeys::of)
        .collect(Collectors.toSet());
  }

  /** Returns the ids that any update may delete, however long they go on. */
  public Set<String> deletable() {
    return IntStream.rangeClosed(1, entities / DELETABLE_EVERY)
        .mapToObj(nth -> id(nth * DELETABLE_EVERY - 1))
        .collect(Collectors.toSet());
  }

  /** Returns ids to ask about, drawn evenly from the loaded entities, deleted ones included. */
  public List<String> probes(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> id(random(Draw.PROBE, i).nextInt(entities)))
        .toList();
  }

  /** Degrees follow power laws, the incoming one with the heavier tail, and share their hubs. */
  private Relationship relationship(int number) {
    SplittableRandom random = random(Draw.RELATIONSHIP, number);
    double from = random.nextDouble();
    double to = random.nextDouble();
    return new Relationship(
        null,
        id((int) (entities * from * from)),
        pick(VERBS, random),
        id((int) (entities * to * to * to)),
        pick(SOURCES, random),
        connection(0, random));
  }

  private static PropertyMap connection(int revision, SplittableRandom random) {
    return properties(
        "\"protocol\":\"https\",\"port\":"
            + random.nextInt(65_536)
            + ",\"seen\":"
            + (1_700_000_000 + random.nextInt(1 << 25))
            + ",\"trace\":\""
            + Long.toHexString(random.nextLong())
            + "\"",
        revision);
  }

  private static PropertyMap properties(String members, int revision) {
    String json = "{" + members + ",\"" + REVISION + "\":" + revision + "}";
    return PropertyMap.ofValidUtf8(json.getBytes(UTF_8));
  }

  /** Draws an entity that is never deleted. */
  private int lasting(SplittableRandom random) {
    int number = random.nextInt(entities);
    return (number + 1) % DELETABLE_EVERY == 0 ? number - 1 : number;
  }

  /** An odd multiplier scatters the numbers and keeps them distinct. */
  private static String id(int number) {
    return type(number) + ":prod-" + HexFormat.of().toHexDigits(number * 0x9E3779B1);
  }

  private static String type(int number) {
    return number % 100 == 50 ? RARE_TYPE : TYPES.get(number % TYPES.size());
  }

  private static String pick(List<String> values, SplittableRandom random) {
    return values.get(random.nextInt(values.size()));
  }

  @SuppressWarnings("EnumOrdinal")
  private SplittableRandom random(Draw draw, int number) {
    return new SplittableRandom(origin + ((long) draw.ordinal() << 32) + number);
  }

  private static List<Change> generated(int size, IntFunction<Change> event) {
    return new AbstractList<>() {
      @Override
      public Change get(int index) {
        return event.apply(Objects.checkIndex(index, size));
      }

      @Override
      public int size() {
        return size;
      }
    };
  }
}

package dev.sediment.storage.testing;

import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Field;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Changes to a graph small enough that every kind of collision happens all the time. */
public final class RandomChanges {
  public static final List<String> IDS =
      IntStream.range(0, 12).mapToObj(i -> i == 0 ? "~ü%/\uD83D\uDE00" : "e" + i).toList();
  public static final List<String> GIVEN_IDS = List.of("r1", "r2", "r3", "r4", "r5", "e1");
  public static final List<String> TYPES = List.of("a", "b", "a~%7E");
  public static final List<String> TEXTS = List.of("x", "y", "\uFF5E");
  public static final List<String> PROPERTIES = List.of("p", "q", "é\"");
  public static final List<Object> VALUES =
      List.of(
          "x",
          "4",
          4L,
          new BigDecimal("4.00"),
          true,
          new BigInteger("123456789012345678901234567890"));

  private final Random random;

  public RandomChanges(long seed) {
    random = new Random(seed);
  }

  public List<Change> batch() {
    return Stream.generate(this::next).limit(1 + random.nextInt(12)).toList();
  }

  public Change next() {
    int dice = random.nextInt(100);
    if (dice < 18) {
      return new Change.UpsertEntity(entity());
    } else if (dice < 33) {
      return new Change.PatchEntity(entity(), cleared());
    } else if (dice < 39) {
      return new Change.DeleteEntity(pick(IDS));
    } else if (dice < 41) {
      return new Change.DetachEntity(pick(IDS));
    } else if (dice < 70) {
      return new Change.UpsertRelationship(relationship());
    } else if (dice < 86) {
      return new Change.PatchRelationship(relationship(), cleared());
    }
    return new Change.DeleteRelationship(relationship().id());
  }

  private Entity entity() {
    long hash = random.nextBoolean() ? 0 : random.nextLong();
    return new Entity(pick(IDS), pick(TYPES), text(), text(), text(), text(), hash, properties());
  }

  private Relationship relationship() {
    String id = random.nextInt(3) == 0 ? pick(GIVEN_IDS) : null;
    return new Relationship(id, end(), pick(TYPES), end(), text(), properties());
  }

  /** Skewed, so that there are hubs, parallel relationships and repeated identities. */
  private String end() {
    return IDS.get(random.nextInt(1 + random.nextInt(IDS.size())));
  }

  private String text() {
    return random.nextBoolean() ? null : pick(TEXTS);
  }

  private Set<Field> cleared() {
    return random.nextInt(3) == 0 ? Set.of(pick(List.of(Field.values()))) : Set.of();
  }

  private PropertyMap properties() {
    Map<String, Object> values = new LinkedHashMap<>();
    for (int i = random.nextInt(3); i > 0; i--) {
      int dice = random.nextInt(6);
      values.put(
          pick(PROPERTIES),
          dice == 0 ? null : dice == 1 ? Map.of("p", Arrays.asList(1L, null)) : pick(VALUES));
    }
    return PropertyMap.of(values);
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }
}

package dev.sediment.cli.demo;

import dev.sediment.cli.events.EventRecords;
import dev.sediment.cli.events.Publisher;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Made-up delays at the sample's busiest airports, so that the console has something to show. They
 * change one property, and no count or route.
 */
final class Trickle {
  static final String PROPERTY = "delay_minutes";
  private static final List<String> AIRPORTS =
      List.of("FRA", "IST", "CDG", "AMS", "MUC", "ORD", "DXB", "PEK", "LGW", "MAD", "FCO", "BCN");

  private final DemoFolder folder;
  private final Publisher publisher;

  Trickle(DemoFolder folder, Publisher publisher) {
    this.folder = folder;
    this.publisher = publisher;
  }

  /** Sends one change. */
  void drip() throws IOException {
    folder.mark(folder.trickleMark());
    ThreadLocalRandom random = ThreadLocalRandom.current();
    setDelay(AIRPORTS.get(random.nextInt(AIRPORTS.size())), random.nextInt(90));
  }

  /** Removes what earlier runs added. */
  void undo() throws IOException {
    if (Files.exists(folder.trickleMark())) {
      AIRPORTS.forEach(airport -> setDelay(airport, null));
      publisher.finish();
      Files.delete(folder.trickleMark());
    }
  }

  private void setDelay(String airport, @Nullable Integer minutes) {
    Entity patch =
        Entity.of("airport:" + airport, "airport")
            .withProperties(PropertyMap.of(Collections.singletonMap(PROPERTY, minutes)));
    publisher.send(
        EventRecords.of(DemoTopics.EVENTS, new Change.PatchEntity(patch, Set.of())),
        () -> "a delay");
  }
}

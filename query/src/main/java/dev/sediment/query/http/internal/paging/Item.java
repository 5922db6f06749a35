package dev.sediment.query.http.internal.paging;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sediment.query.Reached;
import dev.sediment.query.http.internal.exchange.Body;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.schemas.EventJson;
import dev.sediment.storage.model.DanglingRelationship;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.io.IOException;

/**
 * One record of an answer.
 *
 * @param bytes the size of its properties, which is all of it that can be large
 */
public record Item(long bytes, Body.JsonWriting json) {

  public static Item of(Entity entity) {
    return new Item(size(entity.properties()), json -> EventJson.write(json, entity));
  }

  public static Item of(Relationship relationship) {
    return new Item(size(relationship.properties()), json -> EventJson.write(json, relationship));
  }

  public static Item of(DanglingRelationship dangling) {
    return new Item(size(dangling.properties()), json -> EventJson.write(json, dangling));
  }

  public static Item of(Reached reached) {
    return new Item(
        size(reached.entity().properties()),
        json -> {
          json.writeStartObject();
          json.writeNumberField("depth", reached.depth());
          json.writeFieldName("entity");
          EventJson.write(json, reached.entity());
          json.writeEndObject();
        });
  }

  /** Writes it, and meanwhile pays for the record and for a working copy. */
  public void writeTo(JsonGenerator out, MemoryPool.Share memory) throws IOException {
    memory.add(2 * bytes);
    json.writeTo(out);
    memory.add(-2 * bytes);
  }

  private static long size(PropertyMap properties) {
    return properties.utf8().remaining();
  }
}

package dev.sediment.query.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The schema and the dangling relationships. The store's tests hold both against a model. */
class SchemaRoutesTest extends ServerTestBase {

  @Test
  void theSchemaIsExactForItsSnapshotAndHidesWhatDangles() {
    Client client = serve();
    assertThat(text(client.get("/v1/schema"))).isEqualTo("{'entities':[],'relationships':[]}");
    write(
        "{'id':'a','type':'user','properties':{'v':1e3,'w':[],'x':{'y':1},'z':false}}",
        "{'id':'b','type':'user','properties':{'v':'1','w':null}}",
        "{'id':'c','type':'post'}",
        "{'from':'a','type':'LIKES','to':'b'}",
        "{'from':'a','type':'LIKES','to':'c','properties':{'at':1}}",
        "{'from':'b','type':'LIKES','to':'c'}",
        "{'from':'a','type':'LOST','to':'nobody','properties':{'hidden':1}}");
    String pinned = client.post("/v1/snapshots").json().get("id").asText();
    write("{'op':'delete','id':'b'}");
    store.compact();

    assertThat(text(client.get("/v1/schema?snapshot=" + pinned)))
        .isEqualTo(
            "{'entities':[{'type':'post','count':1,'properties':{}},"
                + "{'type':'user','count':2,'properties':{'v':['number','string'],"
                + "'w':['array','null'],'x':['object'],'z':['boolean']}}],'relationships':["
                + "{'type':'LIKES','from':'user','to':'post','count':2,'properties':{'at':['number']}},"
                + "{'type':'LIKES','from':'user','to':'user','count':1,'properties':{}}]}");
    assertThat(text(client.get("/v1/schema?properties=false")))
        .isEqualTo(
            "{'entities':[{'type':'post','count':1},{'type':'user','count':1}],"
                + "'relationships':[{'type':'LIKES','from':'user','to':'post','count':1}]}");
  }

  @Test
  void aPropertyCountsAsQueriesReadItHoweverItIsSpelt() {
    String json = "{ \"a\" : 1 , \"\\u0061\" : \"}\\\"\" ,\n \"\\ud800\" : true , \"\" : 2.5E1 }";
    store.write(
        WriteBatch.builder()
            .upsert(Entity.of("e", "t").withProperties(PropertyMap.parse(json)))
            .build());
    assertThat(text(serve().get("/v1/schema")))
        .contains("{'':['number'],'a':['string'],'\\uD800':['boolean']}");
  }

  @Test
  void aDanglingRelationshipShowsAllThatIsKnownOfIt() {
    write(
        "{'id':'a','type':'t'}",
        "{'from':'a','type':'SEEN','to':'a'}",
        "{'id':'r','from':'a','type':'TO','to':'x','source':'s','properties':{'n':1.10}}",
        "{'from':'x','type':'FROM','to':'a'}",
        "{'from':'x','type':'FROM','to':'y'}");
    Client client = serve();
    assertThat(text(client.get("/v1/dangling?type=TO&type=SEEN")))
        .isEqualTo(
            "{'items':[{'id':'r','from':'a','type':'TO','source':'s','properties':{'n':1.10},"
                + "'missing':['to']}],'next':null}");
    assertThat(client.get("/v1/dangling?type=FROM").ok().get("items"))
        .map(item -> item.toString().replace('"', '\''))
        .containsExactlyInAnyOrder(
            "{'type':'FROM','to':'a','properties':{},'missing':['from']}",
            "{'type':'FROM','properties':{},'missing':['from','to']}");
    assertThat(text(client.get("/v1/dangling/count")))
        .isEqualTo(
            "{'count':3,'types':[{'type':'FROM','count':2,'missing_from':2,'missing_to':1},"
                + "{'type':'TO','count':1,'missing_from':0,'missing_to':1}]}");
    write("{'id':'x','type':'t'}");
    assertThat(text(client.get("/v1/dangling/count?type=TO"))).isEqualTo("{'count':0,'types':[]}");
  }

  @Test
  void allPagesOfDanglingRelationshipsComeFromOneSnapshot() {
    writeMany(25, (batch, i) -> batch.upsert(Relationship.of("x", "R", "x").withId("r" + i)));
    Client client = serve();
    Client.Answer first = client.get("/v1/dangling?limit=10");
    write("{'id':'x','type':'t'}");
    store.compact();
    List<String> rest = client.get("/v1/dangling?cursor=" + first.next()).ids();
    assertThat(first.ids()).hasSize(10).doesNotContainAnyElementsOf(rest);
    assertThat(rest).hasSize(15).doesNotHaveDuplicates();
    assertThat(client.get("/v1/dangling").ids()).isEmpty();
  }

  @Test
  void allWaitForARecord() {
    Client client = serve();
    for (String route : List.of("/v1/schema", "/v1/dangling", "/v1/dangling/count")) {
      client.get(route + "?after=t:0:5&wait_ms=1").problem(503, "not_applied");
    }
    advance("t", 0, 6);
    client.get("/v1/schema?after=t:0:5").ok();
  }

  @Test
  void tooManyNamesOrTypesPassTheMemoryLimitAndGiveAllBack() {
    writeMany(
        10_000,
        (batch, i) ->
            batch
                .upsert(Entity.of("e" + i, "t").withProperties(PropertyMap.of(Map.of("p" + i, 1))))
                .upsert(Relationship.of("e" + i, "R" + i, "x")));
    Client client = serve(LIMITS.withMemoryBytes(1 << 20));
    assertThat(client.get("/v1/schema").problem(422, "over_memory")).contains("properties=false");
    JsonNode bare = client.get("/v1/schema?properties=false").ok();
    assertThat(bare.at("/entities/0/count").asInt()).isEqualTo(10_000);
    client.get("/v1/dangling/count").problem(422, "over_memory");
    write("{'id':'x','type':'t'}");
    client.get("/v1/schema?properties=false").problem(422, "over_memory");
    await().until(() -> client.metric("sediment_query_memory_bytes") == 0);
  }

  @Test
  void aSchemaIsHeldToTheResultLimit() {
    writeMany(100, (batch, i) -> batch.upsert(Entity.of("e" + i, "t" + i)));
    serve(LIMITS.withResultBytes(1000)).get("/v1/schema").problem(422, "result_too_large");
  }

  @Test
  void aScanIsStoppedAtTheTimeLimit() {
    writeStar(10);
    WatchedStore watched = new WatchedStore(store);
    watched.beforeCall =
        method -> {
          if (method.equals("schema") || method.equals("dangling")) {
            watched.stallUntil(new CountDownLatch(1));
          }
        };
    Client client =
        serve(watched.store, OPTIONS.withLimits(LIMITS.withTimeout(Duration.ofMillis(50))));
    for (String route : List.of("/v1/schema", "/v1/dangling", "/v1/dangling/count")) {
      client.get(route).problem(504, "timed_out");
    }
    assertThat(watched.openSnapshots).hasValue(0);
  }

  private void writeMany(int count, BiConsumer<WriteBatch.Builder, Integer> add) {
    WriteBatch.Builder batch = WriteBatch.builder();
    IntStream.range(0, count).forEach(i -> add.accept(batch, i));
    store.write(batch.build());
  }

  private static String text(Client.Answer answer) {
    answer.ok();
    return answer.text().replace('"', '\'');
  }
}

package dev.sediment.query.http;

import static dev.sediment.query.http.Client.encode;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Relationship;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GraphRoutesTest extends ServerTestBase {
  private Client client;

  @BeforeEach
  void load() {
    write(
        "{'id':'a','type':'host','class':'Compute','name':'web','file':'a.tf','source':'aws',"
            + "'content_hash':18446744073709551615,"
            + "'properties':{'cpus':4,'big':123456789012345678901234567890,'x':0.10,'up':true}}",
        "{'id':'b','type':'host','source':'gcp','properties':{'cpus':'4','up':'true','e':''}}",
        "{'from':'a','type':'RUNS','to':'c','source':'aws'}");
    store.flush();
    write(
        "{'id':'c','type':'service','name':'a b+c','properties':{'cpus':4.0}}",
        "{'id':'d','type':'db','properties':{'cpus':40}}",
        "{'id':'r1','from':'b','type':'RUNS','to':'c'}",
        "{'id':'r2','from':'c','type':'USES','to':'d'}",
        "{'id':'r3','from':'c','type':'USES','to':'c'}",
        "{'id':'r4','from':'d','type':'USES','to':'missing'}");
    client = serve();
  }

  @Test
  void recordsComeBackAsTheyWentIn() {
    assertThat(client.get("/v1/entities/a").text().replace('"', '\''))
        .isEqualTo(
            "{'id':'a','type':'host','class':'Compute','name':'web','file':'a.tf','source':'aws',"
                + "'content_hash':18446744073709551615,'properties':"
                + "{'cpus':4,'big':123456789012345678901234567890,'x':0.10,'up':true}}");
    assertThat(client.get("/v1/relationships/~a~RUNS~c").text().replace('"', '\''))
        .isEqualTo(
            "{'id':'~a~RUNS~c','from':'a','type':'RUNS','to':'c','source':'aws','properties':{}}");
    assertThat(client.get("/v1/entities/z").problem(404, "not_found")).contains("'z'");
    client.get("/v1/relationships/r4").problem(404, "not_found");
    client.get("/v1/relationships/~nonsense").problem(404, "not_found");
    client.get("/v1/entities/" + "x".repeat(5000)).problem(404, "not_found");
  }

  @Test
  void filtersCombine() {
    Map.ofEntries(
            Map.entry("entities", "a b c d"),
            Map.entry("entities?type=host", "a b"),
            Map.entry("entities?type=host&type=db", "a b d"),
            Map.entry("entities?type=host&source=gcp", "b"),
            Map.entry("entities?class=Compute&file=a.tf&name=web", "a"),
            Map.entry("entities?name=a+b%2Bc", "c"),
            Map.entry("entities?id=d&id=a&id=z&id=a", "a d"),
            Map.entry("entities?id=d&id=a&type=db", "d"),
            Map.entry("entities?property.cpus=4", "a b c"),
            Map.entry("entities?property.cpus=4.0", "a c"),
            Map.entry("entities?property.cpus=04", ""),
            Map.entry("entities?property.cpus=1e999999999", ""),
            Map.entry("entities?property.cpus=4&property.up=true", "a b"),
            Map.entry("entities?property.big=123456789012345678901234567890", "a"),
            Map.entry("entities?property.e=", "b"),
            Map.entry("relationships", "~a~RUNS~c r1 r2 r3"),
            Map.entry("relationships?to=c", "~a~RUNS~c r1 r3"),
            Map.entry("relationships?to=c&source=aws", "~a~RUNS~c"),
            Map.entry("relationships?from=c&to=d", "r2"),
            Map.entry("relationships?from=b&from=c&type=RUNS", "r1"),
            Map.entry("relationships?type=USES", "r2 r3"),
            Map.entry("relationships?source=aws", "~a~RUNS~c"),
            Map.entry("entities/c/relationships", "r2 r3"),
            Map.entry("entities/c/relationships?direction=in&type=RUNS", "~a~RUNS~c r1"),
            Map.entry("entities/c/relationships?direction=BOTH", "~a~RUNS~c r1 r2 r3"),
            Map.entry("entities/missing/relationships?direction=in", ""),
            Map.entry("traverse?from=a", "c"),
            Map.entry("traverse?from=a&depth=9", "c d"),
            Map.entry("traverse?from=a&depth=9&direction=both&type=RUNS", "c b"),
            Map.entry("traverse?from=missing&direction=in", ""))
        .forEach(
            (list, ids) ->
                assertThat(client.get("/v1/" + list).ids())
                    .as(list)
                    .containsExactlyInAnyOrder(ids.isEmpty() ? new String[0] : ids.split(" ", -1)));
  }

  @Test
  void traversalsGiveDepthsCountsAndPaths() {
    assertThat(client.get("/v1/traverse?from=a&depth=2").ok().findValuesAsText("depth"))
        .containsExactly("1", "2");
    assertThat(client.get("/v1/traverse/count?from=c&direction=both").text())
        .isEqualTo("{\"count\":3}");
    JsonNode path = client.get("/v1/path?from=d&to=b&direction=in").ok();
    assertThat(path.get("entities").findValuesAsText("id")).containsExactly("d", "c", "b");
    assertThat(path.get("relationships").findValuesAsText("id")).containsExactly("r2", "r1");
    assertThat(client.get("/v1/path?from=a&to=a").ok().get("entities")).hasSize(1);
    assertThat(client.get("/v1/path?from=d&to=b").problem(404, "not_found")).contains("no path");
    client.get("/v1/path?from=a&to=d&type=RUNS").problem(404, "not_found");
    client.get("/v1/path?from=a&to=d&max_depth=1").problem(404, "not_found");
    assertThat(client.get("/v1/path?from=d&to=missing").problem(404, "not_found"))
        .contains("no entity 'missing'");
  }

  @Test
  void anIdInAPathMayHoldAnything() {
    List<String> ids =
        new ArrayList<>(
            List.of(
                ".",
                "..",
                "../../../..",
                "a/b",
                "//",
                "a/relationships",
                "relationships",
                "%25",
                "%2F",
                "%00",
                "%u0041",
                "a;b=c",
                "..;",
                "x\0y",
                "\uFFFD",
                "😀",
                "日本".repeat(682),
                "~".repeat(4096),
                "x" + "😀".repeat(1023),
                "😀".repeat(1024)));
    IntStream.range(0, 128).forEach(c -> ids.add(Character.toString(c)));
    for (String id : ids) {
      Relationship loop = Relationship.of(id, id, id);
      store.write(WriteBatch.builder().upsert(Entity.of(id, "odd")).upsert(loop).build());
      assertThat(client.get("/v1/entities/" + encode(id)).ok().get("id").asText()).isEqualTo(id);
      assertThat(client.get("/v1/entities?id=" + encode(id)).ids()).containsExactly(id);
      assertThat(client.get("/v1/entities/" + encode(id) + "/relationships").ids())
          .contains(loop.id());
      assertThat(client.get("/v1/relationships/" + encode(loop.id())).ok().get("to").asText())
          .isEqualTo(id);
    }
    assertThat(client.get("/v1/entities/" + encode("😀")).text()).contains("😀");
    Map.of("+", "+", "a;b=c", "a;b=c", "%2e%2E", "..", "😀", "😀")
        .forEach(
            (sent, id) ->
                assertThat(client.get("/v1/entities/" + sent).ok().get("id").asText())
                    .isEqualTo(id));
  }

  @Test
  void aBadParameterIsNamed() {
    for (String line :
        List.of(
            "typ entities?typ=host",
            "limit entities/a?limit=1",
            "limit entities?limit=0",
            "limit entities?limit=10001",
            "limit entities?limit=ten",
            "limit entities?limit=99999999999999999999",
            "limit entities?limit=1&limit=2",
            "type entities?type=",
            "name entities?name=%FF",
            "name entities?name=100%",
            "property. entities?property.=1",
            "property.x relationships?property.x=1",
            "id entities/%C3",
            "id entities/%zz",
            "cursor entities?cursor=abc",
            "snapshot entities?snapshot=abc",
            "after entities/a?after=topic:0",
            "after entities/a?after=:0:0",
            "after entities/a?after=topic:-1:0",
            "after entities/a?after=topic:4294967296:0",
            "wait_ms entities/a?wait_ms=-1",
            "direction entities/a/relationships?direction=up",
            "from traverse",
            "depth traverse?from=a&depth=-1",
            "depth traverse?from=a&depth=1.5",
            "to path?from=a",
            "counts stats?counts=no")) {
      String[] parts = line.split(" ", 2);
      assertThat(client.get("/v1/" + parts[1]).problem(400, "bad_parameter"))
          .as(line)
          .contains("'" + parts[0] + "'");
    }
  }

  @Test
  void everyOtherMistakeIsAProblemToo() {
    assertThat(client.get("/v1/entities/a/b").problem(404, "not_found")).contains("%2F");
    client.get("/console/../openapi.json").problem(404, "not_found");
    Client.Answer wrongMethod = client.get("/v1/admin/flush");
    wrongMethod.problem(405, "method_not_allowed");
    assertThat(wrongMethod.headers()).containsEntry("allow", "POST");
    client.get("/../..").problem(400, "bad_request");
    client.with("Bad Header", "x").get("/health").problem(400, "bad_request");
    Client.Answer head = client.send("HEAD", "/v1/entities/a", "");
    assertThat(head.status()).isEqualTo(200);
    assertThat(head.text()).isEmpty();
  }
}

package dev.sediment.query.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Base64;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Gremlin Server's HTTP form, as curl and notebooks use it. */
class DriverHttpTest extends ServerTestBase {

  @Test
  void answersInTheFormatThatIsAccepted() {
    writeServices();
    Client client = serve();
    String id = UUID.randomUUID().toString();
    String body =
        "{'gremlin':'g.V(x).values(k)','bindings':{'x':'web','k':'load'},'requestId':'" + id + "'}";

    Client.Answer typed = post(client, body);
    assertThat(typed.headers()).containsEntry("content-type", "application/json");
    assertThat(typed.text().replace('"', '\''))
        .isEqualTo(
            "{'requestId':'"
                + id
                + "','status':{'message':'','code':200,'attributes':{'@type':'g:Map','@value':[]}},"
                + "'result':{'data':{'@type':'g:List','@value':[{'@type':'g:Double','@value':1.5}]},"
                + "'meta':{'@type':'g:Map','@value':[]}}}");

    Client plain = client.with("Accept", "text/csv, application/vnd.gremlin-v3.0+json;types=false");
    assertThat(post(plain, body).ok().at("/result/data")).hasToString("[1.5]");
    assertThat(plain.get("/gremlin?gremlin=g.V('api').elementMap()").ok().at("/result/data"))
        .hasToString("[{\"id\":\"api\",\"label\":\"service\",\"port\":443}]");
    assertThat(
            post(plain, "{'gremlin':'g.V().hasLabel(x)','bindings':{'x':'none'}}")
                .ok()
                .at("/result/data"))
        .hasToString("[]");
    JsonNode tokens =
        post(plain, "{'gremlin':'g.V().limit(70)','materializeProperties':'tokens','batchSize':1}")
            .ok();
    assertThat(tokens.at("/result/data")).hasSize(3).noneMatch(vertex -> vertex.has("properties"));
    assertThat(post(client.with("Accept", "text/csv"), body).problem(400, "bad_request"))
        .contains("Accept");
  }

  @Test
  void aVertexWithVeryManyPropertiesArrivesWhole() {
    write(
        IntStream.range(0, 50_000)
            .mapToObj(i -> "'p" + i + "':" + i)
            .collect(Collectors.joining(",", "{'id':'wide','type':'t','properties':{", "}}")));

    JsonNode properties =
        post(serve(), "{'gremlin':'g.V()'}").ok().at("/result/data/@value/0/@value/properties");

    assertThat(properties.size()).isEqualTo(50_000);
    assertThat(properties.at("/p49999/0/@value/value/@value").asInt()).isEqualTo(49_999);
  }

  @Test
  void anErrorIsAProblemWithTheMembersThatGremlinsClientsRead() {
    writeStar(300);
    Client client = serve(LIMITS.withResultBytes(1000).withBodyBytes(1000));

    Client.Answer refused = post(client, "{'gremlin':'g.V().drop()'}");
    assertThat(refused.problem(400, "gremlin_refused"))
        .isEqualTo(refused.json().get("message").asText());
    assertThat(refused.json().get("requestId").asText()).hasSize(36);
    assertThat(post(client, "g.V()").problem(400, "bad_request")).contains("not valid JSON");
    post(client, "{'gremlin':'g.V('}").problem(400, "gremlin_malformed");
    post(client, "{'gremlin':'g.V()'}").problem(422, "result_too_large");
    post(client, " ".repeat(1001)).problem(413, "body_too_large");
    post(client, "{'gremlin':'g.inject(1).repeat(identity())','evaluationTimeout':20}")
        .problem(504, "timed_out");
    client.get("/gremlin").problem(400, "bad_parameter");
    client
        .send("POST", "/gremlin?after=t:0:0&wait_ms=0", "{\"gremlin\":\"g.V()\"}")
        .problem(503, "not_applied");
    client.with("Origin", "http://site.example").post("/gremlin").problem(403, "foreign_request");
    assertThat(client.metric("sediment_queries_total{route=\"/gremlin\",status=\"422\"}"))
        .isEqualTo(1);
  }

  @Test
  void theTokenMayBeThePasswordOfBasicAuthenticationHereAlone() {
    Client client = serve(store, OPTIONS.withToken("Se:cret"));
    String body = "{'gremlin':'g.inject(1)'}";

    post(client.with("Authorization", basic("anyone:Se:cret")), body).ok();
    post(client.with("Authorization", "Bearer Se:cret"), body).ok();
    for (String wrong : new String[] {basic("Se:cret"), basic("anyone:"), basic(""), "Basic ?"}) {
      Client.Answer answer = post(client.with("Authorization", wrong), body);
      assertThat(answer.problem(401, "unauthorized"))
          .isEqualTo(answer.json().get("message").asText());
    }
    client
        .with("Authorization", basic("anyone:Se:cret"))
        .get("/v1/stats")
        .problem(401, "unauthorized");
  }

  private static Client.Answer post(Client client, String body) {
    return client.send("POST", "/gremlin", body.replace('\'', '"'));
  }

  private static String basic(String credentials) {
    return "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8));
  }
}

package dev.sediment.query.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sediment.query.http.internal.exchange.Route;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;

class AccessTest extends ServerTestBase {

  @Test
  void aTokenProtectsEverythingThatTellsOfTheGraph() {
    Client client = serve(store, OPTIONS.withToken("Secret"));
    try (Api api = new Api(store, OPTIONS, System::nanoTime)) {
      for (Route route : api.routes()) {
        String path = route.template().replace("{id}", "x");
        Client.Answer answer = client.send(route.method(), path, "");
        if (path.startsWith("/v1/") || path.equals("/metrics") || path.equals("/gremlin")) {
          answer.problem(401, "unauthorized");
          assertThat(answer.headers()).containsEntry("www-authenticate", "Bearer");
        } else {
          assertThat(answer.status()).as(path).isEqualTo(200);
        }
      }
    }
    for (String wrong :
        List.of("Bearer secret", "Bearer Secre", "Bearer Secrets", "Secret", "Bearer")) {
      client.with("Authorization", wrong).get("/v1/stats").problem(401, "unauthorized");
    }
    client
        .with("Authorization", "bearer Secret")
        .with("Host", "graph.example")
        .get("/v1/stats")
        .ok();
  }

  @Test
  void withoutATokenNoOtherSiteIsAnswered() {
    Client client = serve(store, OPTIONS.withAllowedHosts(Set.of("Connect")));
    for (String host :
        List.of("localhost", "LOCALHOST:1", "127.0.0.1", "[::1]:8484", "connect:8484")) {
      client.with("Host", host).with("Origin", "http://" + host).get("/v1/stats").ok();
    }
    for (String host :
        List.of("site.example", "localhost.example", "127.0.0.1.example", "192.0.2.1")) {
      assertThat(client.with("Host", host).get("/v1/stats").problem(403, "foreign_request"))
          .contains(host);
      client.with("Host", host).get("/").problem(403, "foreign_request");
    }
    for (String origin : List.of("http://site.example", "null", "http://127.0.0.1:1")) {
      client.with("Origin", origin).post("/v1/admin/flush").problem(403, "foreign_request");
    }
    Client linked = client.with("Sec-Fetch-Site", "cross-site");
    linked.get("/v1/stats").problem(403, "foreign_request");
    assertThat(linked.get("/").status()).isEqualTo(200);
  }

  @Test
  void anonymousAccessTakesAnyAddressButStillNoForeignName() {
    Client client = serve(store, OPTIONS.withAnonymousAccess());
    client.with("Host", "192.0.2.1:8484").get("/v1/stats").ok();
    client.with("Host", "site.example").get("/v1/stats").problem(403, "foreign_request");
  }

  @Test
  void refusesToLeaveLoopbackUnprotected() {
    assertThat(QueryOptions.DEFAULTS.host()).isEqualTo("127.0.0.1");
    assertThatThrownBy(() -> serve(store, OPTIONS.withHost("0.0.0.0")))
        .isInstanceOf(ServerStartException.class)
        .hasMessageContainingAll("query.token", "query.allow.anonymous");
    assertThatThrownBy(() -> OPTIONS.withToken("")).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void servesTlsFromAKeystoreAndSaysWhatIsWrongWithOne() throws Exception {
    Path keystore = dir.resolve("keys.p12");
    assertThatThrownBy(() -> serve(store, OPTIONS.withTls(keystore, "changeit")))
        .hasMessageContainingAll("keys.p12", "no such file");
    SSLContext tls = TestKeystore.create(keystore).clientContext();
    assertThatThrownBy(() -> serve(store, OPTIONS.withTls(keystore, "mistaken")))
        .isInstanceOf(ServerStartException.class)
        .hasMessageContaining("password")
        .hasMessageNotContaining("mistaken");

    serve(store, OPTIONS.withTls(keystore, "changeit"));

    HttpResponse<String> answer =
        HttpClient.newBuilder()
            .sslContext(tls)
            .build()
            .send(
                HttpRequest.newBuilder(server.uri().resolve("health")).build(),
                HttpResponse.BodyHandlers.ofString());
    assertThat(answer.sslSession()).isPresent();
    assertThat(answer.body()).isEqualTo("{\"ready\":true}");
  }
}

package dev.sediment.query.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CorsTest extends ServerTestBase {
  private static final String APP = "https://app.example";
  private static final String ALLOW_ORIGIN = "access-control-allow-origin";
  private static final QueryOptions LISTED =
      OPTIONS.withCorsOrigins(Set.of("HTTPS://App.Example:443/", "http://localhost:3000"));

  @Test
  void aListedPageReadsAnswersAndErrorsAlike() {
    Client client = serve(store, LISTED);
    Client page = client.with("Origin", APP).with("Sec-Fetch-Site", "cross-site");

    page.get("/v1/stats").ok();
    for (Client.Answer answer :
        List.of(page.get("/v1/stats"), page.get("/nowhere"), page.gremlin("g."))) {
      assertThat(answer.headers()).containsEntry(ALLOW_ORIGIN, APP).containsEntry("vary", "Origin");
    }
    assertThat(client.get("/v1/stats").headers())
        .containsEntry("vary", "Origin")
        .doesNotContainKey(ALLOW_ORIGIN);
    for (String other : List.of("http://app.example", APP + ":444", APP + ".example", "null")) {
      Client.Answer answer = client.with("Origin", other).get("/v1/stats");
      assertThat(answer.problem(403, "foreign_request")).contains("query.cors.origins");
      assertThat(answer.headers()).doesNotContainKey(ALLOW_ORIGIN);
    }
    page.with("Host", "site.example").get("/v1/stats").problem(403, "foreign_request");
  }

  @Test
  void aPreflightNeedsNoTokenButTheRequestDoes() throws Exception {
    Client page = serve(store, LISTED.withToken("Secret")).with("Origin", APP);

    HttpResponse<String> allowed = preflight(APP);
    assertThat(allowed.statusCode()).isEqualTo(204);
    HttpHeaders headers = allowed.headers();
    assertThat(headers.allValues(ALLOW_ORIGIN)).containsExactly(APP);
    assertThat(headers.allValues("access-control-allow-headers"))
        .containsExactly("authorization,content-type");
    assertThat(headers.firstValue("access-control-allow-methods").orElseThrow())
        .contains("POST", "DELETE");
    assertThat(headers.allValues("access-control-allow-credentials")).isEmpty();
    HttpResponse<String> refused = preflight("https://site.example");
    assertThat(refused.statusCode()).isEqualTo(403);
    assertThat(refused.headers().allValues(ALLOW_ORIGIN)).isEmpty();

    Client.Answer withoutToken = page.get("/v1/stats");
    withoutToken.problem(401, "unauthorized");
    assertThat(withoutToken.headers()).containsEntry(ALLOW_ORIGIN, APP);
    page.with("Authorization", "Bearer Secret").get("/v1/stats").ok();
  }

  @Test
  void noOriginIsAllowedByDefaultAndEveryOriginOnlyWithAToken() throws Exception {
    assertThat(serve().get("/v1/stats").headers()).doesNotContainKey("vary");
    assertThat(preflight(APP).statusCode()).isEqualTo(403);
    server.close();

    QueryOptions any = OPTIONS.withCorsOrigins(Set.of("*"));
    assertThatThrownBy(() -> serve(store, any))
        .isInstanceOf(ServerStartException.class)
        .hasMessageContaining("query.token");
    serve(store, any.withToken("Secret"));
    assertThat(preflight(APP).headers().allValues(ALLOW_ORIGIN)).containsExactly(APP);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "null",
        "app.example",
        "localhost:3000",
        "https://*.example",
        APP + "/app",
        APP + ":70000",
        "https://me@app.example"
      })
  void whatNoBrowserWouldSendIsRefused(String origin) {
    assertThatThrownBy(() -> OPTIONS.withCorsOrigins(Set.of(origin)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith("'" + origin + "' is not an origin");
  }

  private HttpResponse<String> preflight(String origin) throws IOException, InterruptedException {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(server.uri().resolve("v1/cypher"))
                .method("OPTIONS", HttpRequest.BodyPublishers.noBody())
                .header("Origin", origin)
                .header("Access-Control-Request-Method", "POST")
                .header("Access-Control-Request-Headers", "authorization,content-type")
                .build(),
            HttpResponse.BodyHandlers.ofString());
  }
}

package dev.sediment.query.http.internal.routes;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.http.internal.exchange.ApiCall;
import dev.sediment.query.http.internal.exchange.Body;
import dev.sediment.query.http.internal.exchange.Reply;
import dev.sediment.query.http.internal.exchange.Route;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The files that are served from the jar. Each has a route of its own: no path names a file. */
public final class Assets {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
          + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  private static final String RESOURCES = "/dev/sediment/query/http/";
  private static final String CYTOSCAPE =
      "/META-INF/resources/webjars/cytoscape/3.33.1/dist/cytoscape.esm.min.mjs";

  private static final List<String> CONSOLE =
      List.of(
          "api.js",
          "canvas.js",
          "colours.js",
          "console.css",
          "dangling.js",
          "details.js",
          "dom.js",
          "download.js",
          "explore.js",
          "graph.js",
          "icon.svg",
          "layout.js",
          "main.js",
          "picture.js",
          "queries.js",
          "schema.js",
          "search.js",
          "stats.js",
          "status.js",
          "table.js",
          "tangles.js",
          "token.js",
          "views.js");

  private Assets() {}

  public static List<Route> routes() {
    List<Route> routes = new ArrayList<>();
    routes.add(route("/openapi.json", RESOURCES + "openapi.json"));
    routes.add(route("/", RESOURCES + "console/index.html"));
    routes.add(route("/console/cytoscape.js", CYTOSCAPE));
    CONSOLE.forEach(name -> routes.add(route("/console/" + name, RESOURCES + "console/" + name)));
    return routes;
  }

  private static Route route(String path, String resource) {
    String type =
        switch (resource.substring(resource.lastIndexOf('.') + 1)) {
          case "html" -> "text/html; charset=utf-8";
          case "css" -> "text/css; charset=utf-8";
          case "svg" -> "image/svg+xml";
          case "json" -> Reply.JSON;
          default -> "text/javascript; charset=utf-8";
        };
    return Route.open(
        path,
        call ->
            Reply.ok(type, read(call, resource))
                .withHeader("Content-Security-Policy", POLICY)
                .withHeader("Referrer-Policy", "no-referrer"));
  }

  private static List<ByteBuffer> read(ApiCall call, String resource) {
    try (InputStream in = Assets.class.getResourceAsStream(resource)) {
      Body body = call.newBody();
      requireNonNull(in, resource).transferTo(body);
      return body.buffers();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

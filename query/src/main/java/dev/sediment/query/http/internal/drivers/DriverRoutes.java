package dev.sediment.query.http.internal.drivers;

import dev.sediment.query.gremlin.internal.wire.WireFormat;
import dev.sediment.query.gremlin.internal.wire.WireRequest;
import dev.sediment.query.http.internal.exchange.ApiCall;
import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.http.internal.exchange.Reply;
import dev.sediment.query.http.internal.exchange.Route;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;

/** Gremlin Server's HTTP form: one request, and one response with all results. */
public final class DriverRoutes {
  private final DriverQueries queries;

  private record Choice(WireFormat format, String contentType) {}

  private DriverRoutes(DriverQueries queries) {
    this.queries = queries;
  }

  public static List<Route> of(DriverQueries queries) {
    DriverRoutes routes = new DriverRoutes(queries);
    return List.of(
        Route.forDrivers("GET", DriverQueries.PATH, routes::get).taking("gremlin"),
        Route.forDrivers("POST", DriverQueries.PATH, routes::post));
  }

  private Reply get(ApiCall call) {
    String text =
        call.parameters()
            .optional("gremlin")
            .orElseThrow(
                () ->
                    Problem.parameter(
                        "gremlin", "is required, unless the request is for a WebSocket"));
    return answer(
        call,
        UUID.randomUUID(),
        WireFormat.GRAPHSON_3,
        () -> DriverQuery.of(Map.of("gremlin", text), call.parameters()));
  }

  private Reply post(ApiCall call) {
    WireRequest request = WireRequest.of(queries.language().receive(call));
    return answer(
        call,
        Objects.requireNonNullElseGet(request.id(), UUID::randomUUID),
        request.format(),
        () -> queries.read(request, call.parameters(), call.memory()));
  }

  private Reply answer(ApiCall call, UUID id, WireFormat requested, Supplier<DriverQuery> reading) {
    try {
      HttpFields headers = call.request().getHeaders();
      Choice choice = choose(headers, requested);
      DriverQuery query = reading.get();
      Responses responses =
          new Responses(
              new Responses.Addressee(id, choice.format(), headers.get(HttpHeader.USER_AGENT)),
              query,
              /* batched= */ false,
              queries.language().newResultLimit(),
              call.memory());
      return queries
          .language()
          .shared()
          .reads()
          .query(
              call.with(query.parameters()),
              held -> {
                queries.run(query, held.snapshot(), call.deadline(), responses);
                return Reply.ok(choice.contentType(), responses.buffers());
              });
    } catch (RuntimeException e) {
      // The Java driver finds the request of an error by this member.
      throw queries.explain(e, call.deadline()).with("requestId", id.toString());
    }
  }

  /** Takes the best format that the client accepts. If it accepts any, that of its request. */
  private static Choice choose(HttpFields headers, WireFormat requested) {
    List<String> accepted = headers.getQualityCSV(HttpHeader.ACCEPT);
    for (String type : accepted.isEmpty() ? List.of("*/*") : accepted) {
      boolean any = type.startsWith("*/*") || type.startsWith("application/*");
      WireFormat format = any ? requested : WireFormat.named(type);
      if (format != null) {
        boolean plain =
            type.startsWith(Reply.JSON) || (any && format.equals(WireFormat.GRAPHSON_3));
        return new Choice(format, plain ? Reply.JSON : format.mimeType());
      }
    }
    throw new Problem(
        Problem.Code.BAD_REQUEST,
        "The Accept header names no supported format; use application/json, "
            + WireFormat.GRAPHSON_3_UNTYPED.mimeType()
            + " or "
            + WireFormat.GRAPHBINARY.mimeType());
  }
}

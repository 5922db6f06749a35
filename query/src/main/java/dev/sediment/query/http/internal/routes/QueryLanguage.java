package dev.sediment.query.http.internal.routes;

import dev.sediment.query.http.internal.exchange.ApiCall;
import dev.sediment.query.http.internal.exchange.Body;
import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.http.internal.exchange.Reply;
import dev.sediment.query.http.internal.exchange.Route;
import dev.sediment.query.http.internal.reads.Admission;
import dev.sediment.query.http.internal.reads.Reads;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.query.internal.limits.ResultLimit;
import dev.sediment.storage.Snapshot;

/**
 * What all routes of one query language share: their part of the memory, the size limits on
 * requests and results, and their error codes.
 */
public final class QueryLanguage {
  /** What the languages share with each other and with the rest of the API. */
  public record Shared(
      Reads reads, Admission admission, MemoryPool memory, int bodyBytes, long resultBytes) {
    /**
     * A query may hold half of the memory, and its result lies in the other half. One that could
     * never fit there is too large, not unlucky.
     */
    ResultLimit newResultLimit(String advice) {
      return new ResultLimit(Math.min(resultBytes, memory.capacity() / 4), advice);
    }
  }

  /** Runs a query, and writes its whole answer as JSON. */
  @FunctionalInterface
  interface Evaluation {
    void run(QueryRequest request, Snapshot graph, ApiCall call, Body answer);
  }

  /** The codes for a query that is at fault. */
  private record Codes(Problem.Code malformed, Problem.Code refused, Problem.Code failed) {}

  private final Shared shared;
  private final QueryRequest.Form form;
  private final String advice;
  private final Codes codes;
  private final MemoryPool engineMemory;

  private QueryLanguage(Shared shared, QueryRequest.Form form, Codes codes, String advice) {
    this.codes = codes;
    this.shared = shared;
    this.form = form;
    this.advice = advice;
    engineMemory = shared.memory().part(Math.max(1, shared.memory().capacity() / 2));
  }

  public static QueryLanguage cypher(Shared shared) {
    return new QueryLanguage(
        shared,
        new QueryRequest.Form("cypher", "parameters", "MATCH (n) RETURN count(n)"),
        new Codes(
            Problem.Code.CYPHER_MALFORMED, Problem.Code.CYPHER_REFUSED, Problem.Code.CYPHER_FAILED),
        "add a LIMIT, or return fewer properties");
  }

  public static QueryLanguage gremlin(Shared shared) {
    return new QueryLanguage(
        shared,
        new QueryRequest.Form("gremlin", "bindings", "g.V().count()"),
        new Codes(
            Problem.Code.GREMLIN_MALFORMED,
            Problem.Code.GREMLIN_REFUSED,
            Problem.Code.GREMLIN_FAILED),
        "add limit(), or return fewer properties");
  }

  public Shared shared() {
    return shared;
  }

  /** Returns the half of the memory that the running queries of this language share. */
  public MemoryPool engineMemory() {
    return engineMemory;
  }

  public ResultLimit newResultLimit() {
    return shared.newResultLimit(advice);
  }

  /** Reads a call's body, and blocks until the client has sent it. */
  public byte[] receive(ApiCall call) {
    return shared.admission().waiting(() -> QueryRequest.receive(call, shared.bodyBytes()));
  }

  /** Returns the problem for a failure, under this language's code if the query is at fault. */
  public Problem explain(QueryFailure failure) {
    return switch (failure.fault()) {
      case MALFORMED -> new Problem(codes.malformed(), failure);
      case REFUSED -> new Problem(codes.refused(), failure);
      case FAILED -> new Problem(codes.failed(), failure);
      default -> Problem.of(failure);
    };
  }

  /** Returns the language's route under {@code /v1}. */
  Route route(Evaluation evaluation) {
    return Route.read("POST", "/v1/" + form.textField(), call -> answer(call, evaluation));
  }

  private Reply answer(ApiCall call, Evaluation evaluation) {
    QueryRequest request = QueryRequest.parse(receive(call), form, call.memory());
    Body answer = call.newBody().limitedTo(newResultLimit());
    try {
      return shared
          .reads()
          .query(
              call,
              held -> {
                evaluation.run(request, held.snapshot(), call, answer);
                return Reply.ok(Reply.JSON, answer.buffers());
              });
    } catch (QueryFailure failure) {
      throw explain(failure);
    }
  }
}

package dev.sediment.query.http.internal.routes;

import dev.sediment.query.http.internal.exchange.ApiCall;
import dev.sediment.query.http.internal.exchange.Body;
import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.http.internal.exchange.Reply;
import dev.sediment.query.internal.limits.MemoryPool;
import java.util.function.Function;
import java.util.function.LongConsumer;

/**
 * Applies the memory and size limits to a summary of the graph, such as the schema, whose size
 * grows with the number of types.
 */
final class Summaries {
  private final QueryLanguage.Shared shared;
  private final long mostHeld;

  Summaries(QueryLanguage.Shared shared) {
    this.shared = shared;
    mostHeld = shared.memory().capacity() / 2;
  }

  /**
   * Answers with a summary.
   *
   * @param whyTooLarge ends the message for one that passes a limit
   * @param summarize makes it, and meanwhile reports how much heap it holds
   */
  Reply answer(
      ApiCall call, String whyTooLarge, Function<LongConsumer, Body.JsonWriting> summarize) {
    try (MemoryPool.Share memory = shared.memory().newShare()) {
      Body.JsonWriting summary =
          summarize.apply(
              held -> {
                if (held > mostHeld) {
                  throw new Problem(
                      Problem.Code.OVER_MEMORY,
                      "The answer needs more than "
                          + mostHeld
                          + " bytes of memory; "
                          + whyTooLarge);
                }
                memory.resize(held);
              });
      Body body = call.newBody().limitedTo(shared.newResultLimit(whyTooLarge));
      body.write(summary);
      return Reply.ok(Reply.JSON, body.buffers());
    }
  }
}

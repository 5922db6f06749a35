package dev.sediment.query.http.internal.exchange;

import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.MemoryPool;
import org.eclipse.jetty.server.Request;

/**
 * One request on its way through a route.
 *
 * @param path its path, as it was sent
 * @param id the decoded {@code {id}} of the path, or empty
 * @param memory pays for what it holds, until its answer has been sent
 * @param deadline stops its work
 */
public record ApiCall(
    Request request,
    String path,
    String id,
    QueryString parameters,
    MemoryPool.Share memory,
    Deadline deadline) {

  /** Returns the same call with other parameters. */
  public ApiCall with(QueryString others) {
    return new ApiCall(request, path, id, others, memory, deadline);
  }

  public Body newBody() {
    return new Body(memory::add);
  }

  public Reply json(Body.JsonWriting value) {
    return Reply.ok(Reply.JSON, Body.json(memory::add, value).buffers());
  }
}

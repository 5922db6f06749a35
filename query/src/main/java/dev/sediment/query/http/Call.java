package dev.sediment.query.http;

import org.eclipse.jetty.server.Request;

/**
 * One request on its way through a route.
 *
 * @param path its path, as it was sent
 * @param id the decoded {@code {id}} of the path, or empty
 * @param memory pays for what it holds, until its answer has been sent
 */
record Call(
    Request request, String path, String id, Parameters parameters, MemoryPool.Share memory) {

  Body newBody() {
    return new Body(memory::add);
  }

  Reply json(Body.Json value) {
    return Reply.ok(Reply.JSON, Body.json(memory::add, value).buffers());
  }
}

package dev.sediment.query.gremlin.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Objects;
import org.apache.tinkerpop.gremlin.structure.io.graphson.GraphSONMapper;
import org.apache.tinkerpop.gremlin.structure.io.graphson.GraphSONVersion;
import org.apache.tinkerpop.gremlin.structure.io.graphson.GraphSONXModuleV3;
import org.apache.tinkerpop.gremlin.structure.io.graphson.TypeInfo;
import org.apache.tinkerpop.shaded.jackson.databind.ObjectMapper;
import org.jspecify.annotations.Nullable;

/** Responses in GraphSON 3: an object with {@code requestId}, {@code status} and {@code result}. */
final class GraphSonFormat implements WireFormat {
  private final boolean typed;

  /** Built at its first use, since that takes a while and most clients use another format. */
  private @Nullable ObjectMapper mapper;

  GraphSonFormat(boolean typed) {
    this.typed = typed;
  }

  @Override
  public String mimeType() {
    return "application/vnd.gremlin-v3.0+json" + (typed ? "" : ";types=false");
  }

  @Override
  public byte[] head(Status status, int results) {
    String list = typed ? "{\"@type\":\"g:List\",\"@value\":[" : "[";
    return ("{\"requestId\":"
            + json(Objects.toString(status.requestId(), null))
            + ",\"status\":{\"message\":"
            + json(status.message())
            + ",\"code\":"
            + status.code()
            + ",\"attributes\":"
            + json(new LinkedHashMap<>(status.attributes()))
            + "},\"result\":{\"data\":"
            + (results < 0 ? "null" : list))
        .getBytes(UTF_8);
  }

  @Override
  public void write(@Nullable Object result, OutputStream out) throws IOException {
    try {
      mapper().writeValue(out, result);
    } catch (IOException e) {
      // Jackson wraps what the stream throws, such as the refusal of a result that is too large.
      if (e.getCause() instanceof RuntimeException refusal) {
        throw refusal;
      }
      throw e;
    }
  }

  @Override
  public String separator() {
    return ",";
  }

  @Override
  public byte[] tail(int results) {
    String list = typed ? "]}" : "]";
    String meta = typed ? "{\"@type\":\"g:Map\",\"@value\":[]}" : "{}";
    return ((results < 0 ? "" : list) + ",\"meta\":" + meta + "}}").getBytes(UTF_8);
  }

  private String json(@Nullable Object value) {
    try {
      return mapper().writeValueAsString(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private synchronized ObjectMapper mapper() {
    if (mapper == null) {
      mapper =
          GraphSONMapper.build()
              .version(GraphSONVersion.V3_0)
              .typeInfo(typed ? TypeInfo.PARTIAL_TYPES : TypeInfo.NO_TYPES)
              .addCustomModule(GraphSONXModuleV3.build())
              .create()
              .createMapper();
    }
    return mapper;
  }
}

package dev.sediment.query.gremlin.internal.wire;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import org.apache.tinkerpop.gremlin.structure.io.Buffer;
import org.apache.tinkerpop.gremlin.structure.io.binary.DataType;
import org.apache.tinkerpop.gremlin.structure.io.binary.GraphBinaryWriter;
import org.jspecify.annotations.Nullable;

/**
 * Responses in GraphBinary 1: a version byte, the request's id, the status with its message and its
 * attributes, a map of metadata, and the list of results.
 */
final class GraphBinaryFormat implements WireFormat {
  @Override
  public String mimeType() {
    return "application/vnd.graphbinary-v1.0";
  }

  @Override
  public byte[] head(Status status, int results) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Buffer out = new StreamBuffer(bytes).writeByte(GraphBinaryWriter.VERSION_BYTE);
    GraphBinaryWriter writer = new GraphBinaryWriter();
    try {
      writer.writeValue(status.requestId(), out, true);
      out.writeInt(status.code());
      writer.writeValue(status.message(), out, true);
      writer.writeValue(status.attributes(), out, false);
      writer.writeValue(Map.of(), out, false);
      if (results < 0) {
        writer.write(null, out);
      } else {
        writer.writeValueFlagNone(out.writeByte(DataType.LIST.getCode()));
        out.writeInt(results);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  @Override
  public void write(@Nullable Object result, OutputStream out) throws IOException {
    new GraphBinaryWriter().write(result, new StreamBuffer(out));
  }

  @Override
  public String separator() {
    return "";
  }

  @Override
  public byte[] tail(int results) {
    return new byte[0];
  }
}

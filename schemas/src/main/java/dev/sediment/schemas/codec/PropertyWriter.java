package dev.sediment.schemas.codec;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sediment.storage.model.Limits;
import dev.sediment.storage.model.PropertyMap;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns plain values into properties. */
public final class PropertyWriter {
  private PropertyWriter() {}

  /** Writes an object of plain values, and stops as soon as it is over a limit. */
  public static PropertyMap write(Map<?, ?> object) {
    if (object.isEmpty()) {
      return PropertyMap.EMPTY;
    }
    Bytes bytes = new Bytes();
    try (JsonGenerator out = JsonSyntax.generator(bytes)) {
      write(out, object, 1);
    } catch (IOException e) {
      throw new IllegalArgumentException("\"properties\" is not valid: " + Messages.of(e), e);
    }
    return PropertyMap.ofValidUtf8(bytes.toArray());
  }

  private static void write(JsonGenerator out, @Nullable Object value, int level)
      throws IOException {
    if (value instanceof String text) {
      out.writeString(text);
    } else if (value instanceof Long || value instanceof Integer) {
      out.writeNumber(((Number) value).longValue());
    } else if (value instanceof JsonNumber || value instanceof Number) {
      out.writeNumber(value.toString());
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else if (value == null) {
      out.writeNull();
    } else if (level > Limits.NESTING) {
      throw JsonSyntax.tooDeep();
    } else if (value instanceof Map<?, ?> object) {
      out.writeStartObject();
      for (Map.Entry<?, ?> member : object.entrySet()) {
        String name = (String) member.getKey();
        Utf8.checkSurrogates(name);
        out.writeFieldName(name);
        write(out, member.getValue(), level + 1);
      }
      out.writeEndObject();
    } else {
      out.writeStartArray();
      for (Object item : (List<?>) value) {
        write(out, item, level + 1);
      }
      out.writeEndArray();
    }
  }

  /** The generator buffers, so most objects arrive in one write and are copied just once. */
  private static final class Bytes extends OutputStream {
    private static final byte[] NONE = {};

    private byte[] bytes = NONE;
    private int size;

    @Override
    public void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] more, int offset, int length) {
      Utf8.checkRecordSize((long) size + length);
      if (size + length > bytes.length) {
        int doubled = Math.min(2 * size, Limits.RECORD_BYTES);
        bytes = Arrays.copyOf(bytes, Math.max(size + length, doubled));
      }
      System.arraycopy(more, offset, bytes, size, length);
      size += length;
    }

    byte[] toArray() {
      return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
    }
  }
}

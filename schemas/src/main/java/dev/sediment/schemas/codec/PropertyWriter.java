package dev.sediment.schemas.codec;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.sediment.storage.model.Limits;
import dev.sediment.storage.model.PropertyMap;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns plain values into properties. CONTRIBUTING.md says why Jackson does not write them. */
final class PropertyWriter {
  private static final int LONGEST_LONG = 20;

  private byte[] out = new byte[192];
  private int size;

  private PropertyWriter() {}

  /** Writes an object of plain values, and stops as soon as it is over a limit. */
  static PropertyMap write(Map<?, ?> object) {
    if (object.isEmpty()) {
      return PropertyMap.EMPTY;
    }
    PropertyWriter writer = new PropertyWriter();
    writer.object(object, 1);
    Utf8.checkRecordSize(writer.size);
    return PropertyMap.ofValidUtf8(Arrays.copyOf(writer.out, writer.size));
  }

  private void value(@Nullable Object value, int level) {
    if (value instanceof String text) {
      string(text);
    } else if (value instanceof Long || value instanceof Integer) {
      reserve(LONGEST_LONG);
      size = NumberOutput.outputLong(((Number) value).longValue(), out, size);
    } else if (value instanceof Double || value instanceof Float) {
      ascii(JsonNumber.shortest((Number) value));
    } else if (value == null
        || value instanceof Boolean
        || value instanceof JsonNumber
        || value instanceof Number) {
      ascii(String.valueOf(value));
    } else if (level > Limits.NESTING) {
      throw JsonSyntax.tooDeep();
    } else if (value instanceof Map<?, ?> object) {
      object(object, level);
    } else {
      array((List<?>) value, level);
    }
  }

  private void object(Map<?, ?> object, int level) {
    put('{');
    int first = size;
    for (Map.Entry<?, ?> member : object.entrySet()) {
      if (size > first) {
        put(',');
      }
      String name = (String) member.getKey();
      if (!string(name)) {
        Utf8.checkSurrogates(name);
      }
      put(':');
      value(member.getValue(), level + 1);
    }
    put('}');
  }

  private void array(List<?> array, int level) {
    put('[');
    int first = size;
    for (Object item : array) {
      if (size > first) {
        put(',');
      }
      value(item, level + 1);
    }
    put(']');
  }

  /** Returns whether the text was ASCII that needed no escape. */
  private boolean string(String text) {
    reserve(text.length() + 1);
    byte[] bytes = out;
    bytes[size++] = '"';
    int plain = 0;
    for (int start = size; plain < text.length(); plain++) {
      char c = text.charAt(plain);
      if (c < ' ' || c > 0x7F || c == '"' || c == '\\') {
        break;
      }
      bytes[start + plain] = (byte) c;
    }
    size += plain;
    if (plain < text.length()) {
      text.substring(plain).codePoints().forEach(this::codePoint);
    }
    put('"');
    return plain == text.length();
  }

  private void codePoint(int c) {
    int shortEscape = "\"\\\n\r\t".indexOf(c);
    if (shortEscape >= 0) {
      put('\\');
      put("\"\\nrt".charAt(shortEscape));
    } else if (c < ' ' || Character.getType(c) == Character.SURROGATE) {
      ascii("\\u" + HexFormat.of().toHexDigits((char) c));
    } else if (c < 0x80) {
      put(c);
    } else {
      int following = c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
      put((0xFF80 >> following) | (c >> (6 * following)));
      while (following-- > 0) {
        put(0x80 | ((c >> (6 * following)) & 0x3F));
      }
    }
  }

  private void ascii(String text) {
    reserve(text.length());
    for (int i = 0; i < text.length(); i++) {
      out[size + i] = (byte) text.charAt(i);
    }
    size += text.length();
  }

  private void put(int b) {
    reserve(1);
    out[size++] = (byte) b;
  }

  private void reserve(int more) {
    if (more > out.length - size) {
      Utf8.checkRecordSize((long) size + more - LONGEST_LONG);
      int doubled = Math.min(2 * out.length, Limits.RECORD_BYTES + LONGEST_LONG);
      out = Arrays.copyOf(out, Math.max(size + more, doubled));
    }
  }
}

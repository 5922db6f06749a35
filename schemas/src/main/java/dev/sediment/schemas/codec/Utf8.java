package dev.sediment.schemas.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.storage.model.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Strict UTF-8. The JDK replaces what is malformed, and Jackson lets some of it through. */
public final class Utf8 {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  static final long HIGH_BITS = 0x8080808080808080L;

  /** What the JDK decodes malformed bytes to. */
  private static final char REPLACEMENT = 0xFFFD;

  private Utf8() {}

  /** Decodes bytes that must be well-formed. */
  public static String decode(byte[] bytes) {
    return decode(bytes, 0, bytes.length);
  }

  /** Decodes some of the bytes, which must be well-formed. */
  public static String decode(byte[] bytes, int start, int length) {
    String text = new String(bytes, start, length, UTF_8);
    if (text.indexOf(REPLACEMENT) >= 0) {
      check(Arrays.copyOfRange(bytes, start, start + length));
    }
    return text;
  }

  /** Encodes a record's text, which must be within the size limit and valid Unicode. */
  public static byte[] encode(String text) {
    checkRecordSize(text.length());
    checkSurrogates(text);
    return text.getBytes(UTF_8);
  }

  /** Refuses a record of more bytes than the limit. */
  public static void checkRecordSize(long bytes) {
    if (bytes > Limits.RECORD_BYTES) {
      throw new IllegalArgumentException("the record is over the limit of 16 MiB");
    }
  }

  /** Returns a record's bytes as well-formed UTF-8 with no byte-order mark; as a rule, uncopied. */
  static byte[] ofRecord(byte[] bytes) {
    checkRecordSize(bytes.length);
    byte[] utf8 = bytes;
    if (bytes.length > 0 && bytes[0] <= 0) {
      try (InputStream in = TextInput.asUtf8(new ByteArrayInputStream(bytes))) {
        utf8 = in.readAllBytes();
      } catch (IOException e) {
        throw new IllegalArgumentException(Messages.of(e), e);
      }
      checkRecordSize(utf8.length);
    }
    check(utf8);
    return utf8;
  }

  /** Returns eight bytes, the first of them lowest. */
  static long word(byte[] bytes, int start) {
    return (long) WORDS.get(bytes, start);
  }

  static void checkSurrogates(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isSurrogate(c)
          && (++i == text.length() || !Character.isSurrogatePair(c, text.charAt(i)))) {
        throw new IllegalArgumentException(
            "the text is not valid Unicode: it holds half of a surrogate pair");
      }
    }
  }

  private static void check(byte[] bytes) {
    int i = 0;
    while (i < bytes.length) {
      if (i + Long.BYTES <= bytes.length && (word(bytes, i) & HIGH_BITS) == 0) {
        i += Long.BYTES;
      } else {
        i += bytes[i] >= 0 ? 1 : sequenceLength(bytes, i);
      }
    }
  }

  /** Follows the Unicode standard's table: no overlong form, surrogate or value past U+10FFFF. */
  private static int sequenceLength(byte[] bytes, int start) {
    int lead = bytes[start] & 0xFF;
    int length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    int low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    int high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    boolean valid = lead >= 0xC2 && lead <= 0xF4 && start + length <= bytes.length;
    for (int i = 1; valid && i < length; i++) {
      int next = bytes[start + i] & 0xFF;
      valid = i == 1 ? next >= low && next <= high : (next & 0xC0) == 0x80;
    }
    if (!valid) {
      String reason = String.format("not valid UTF-8: byte 0x%02X", lead);
      throw new SyntaxException(reason + " at offset " + start, reason, bytes, start);
    }
    return length;
  }
}

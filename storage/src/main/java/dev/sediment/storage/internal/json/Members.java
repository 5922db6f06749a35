package dev.sediment.storage.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * Cuts a JSON object into its top-level members, and joins members again. A patch replaces whole
 * members, so folding one parses no value. The bytes were checked when they entered the store.
 */
public final class Members {
  /** One {@code "name":value}, as it was written. */
  public static final class Member {
    private final byte[] json;
    private final int start;
    private final int end;
    private final String name;

    private Member(byte[] json, int start, int end, String name) {
      this.json = json;
      this.start = start;
      this.end = end;
      this.name = name;
    }

    /** Returns its name, with escapes resolved. */
    public String name() {
      return name;
    }

    /** Returns whether its value is null: no other JSON value ends in an l. */
    public boolean isNull() {
      return json[end - 1] == 'l';
    }
  }

  private Members() {}

  /** Returns the members of a valid object, in order and with repeats. No bytes have none. */
  public static List<Member> split(byte[] json) {
    List<Member> members = new ArrayList<>();
    int depth = 0;
    int start = -1;
    int end = 0;
    String name = "";
    for (int at = 0; at < json.length; at++) {
      byte next = json[at];
      if (next == '"') {
        int open = at;
        at = closingQuote(json, open);
        if (start < 0) {
          start = open;
          name = text(json, open, at);
        }
      } else if (depth == 1 && (next == ',' || next == '}') && start >= 0) {
        members.add(new Member(json, start, end, name));
        start = -1;
      } else if (next == '{' || next == '[') {
        depth++;
      } else if (next == '}' || next == ']') {
        depth--;
      }
      end = next > ' ' ? at + 1 : end;
    }
    return members;
  }

  /** Returns the object that has these members, or no bytes for none. */
  public static byte[] join(Collection<Member> members) {
    int size = members.isEmpty() ? 0 : 1;
    for (Member member : members) {
      size += member.end - member.start + 1;
    }
    byte[] json = new byte[size];
    int at = 0;
    for (Member member : members) {
      json[at] = (byte) (at == 0 ? '{' : ',');
      System.arraycopy(member.json, member.start, json, at + 1, member.end - member.start);
      at += member.end - member.start + 1;
    }
    if (size > 0) {
      json[at] = '}';
    }
    return json;
  }

  private static int closingQuote(byte[] json, int open) {
    int at = open + 1;
    while (json[at] != '"') {
      at += json[at] == '\\' ? 2 : 1;
    }
    return at;
  }

  private static String text(byte[] json, int open, int close) {
    String raw = new String(json, open + 1, close - open - 1, UTF_8);
    return raw.indexOf('\\') < 0 ? raw : Json.readText('"' + raw + '"');
  }
}

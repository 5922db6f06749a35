package dev.sediment.query.http.internal.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.query.http.internal.exchange.ApiCall;
import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.storage.model.PropertyMap;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.jetty.io.Content;
import org.jspecify.annotations.Nullable;

/** The body of a request that has a query's text and the values that go with it. */
record QueryRequest(String text, Map<String, @Nullable Object> values) {
  /** The names of the two fields in one language, and a query in it for messages. */
  record Form(String textField, String valuesField, String sample) {
    String example() {
      return "{\"" + textField + "\":\"" + sample + "\"}";
    }
  }

  /** The most heap that a byte of JSON becomes: {@code {},} is three bytes and one map. */
  private static final int PARSED_BYTES_PER_BYTE = 24;

  /** Reads the call's body, and blocks until the client has sent it. */
  static byte[] receive(ApiCall call, int limit) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    byte[] chunk = new byte[4096];
    InputStream in = Content.Source.asInputStream(call.request());
    try {
      long declared = call.request().getLength();
      for (int count; declared <= limit && (count = in.read(chunk)) >= 0; ) {
        call.memory().add(3L * count);
        body.write(chunk, 0, count);
        declared = Math.max(declared, body.size());
      }
      if (declared > limit) {
        throw new Problem(
            Problem.Code.BODY_TOO_LARGE,
            "The body is larger than the limit of " + limit + " bytes");
      }
    } catch (IOException e) {
      throw bad("The body did not arrive in full");
    }
    return body.toByteArray();
  }

  static QueryRequest parse(byte[] body, Form form, MemoryPool.Share memory) {
    memory.add((long) PARSED_BYTES_PER_BYTE * body.length);
    Map<String, @Nullable Object> fields = readObject(body, form);
    for (String name : fields.keySet()) {
      if (!name.equals(form.textField()) && !name.equals(form.valuesField())) {
        throw bad(
            "The field "
                + Problem.quote(name)
                + " is unknown; a body has "
                + form.textField()
                + ", "
                + form.valuesField());
      }
    }
    if (!(fields.get(form.textField()) instanceof String text)) {
      throw bad(
          "The field '"
              + form.textField()
              + "' must contain the query's text, as in "
              + form.example());
    }
    Map<String, @Nullable Object> values = new HashMap<>();
    if (fields.get(form.valuesField()) instanceof Map<?, ?> given) {
      given.forEach((name, value) -> values.put((String) name, value));
    } else if (fields.get(form.valuesField()) != null) {
      throw bad("The field '" + form.valuesField() + "' must be an object of names and values");
    }
    return new QueryRequest(text, values);
  }

  /** Reads as properties are read, so that a bound value equals a stored one of the same text. */
  private static Map<String, @Nullable Object> readObject(byte[] body, Form form) {
    try {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(body)).toString();
      return PropertyMap.parse(text.startsWith("\uFEFF") ? text.substring(1) : text).toMap();
    } catch (CharacterCodingException e) {
      throw bad("The body is not UTF-8");
    } catch (IllegalArgumentException e) {
      String cause =
          String.valueOf(e.getMessage())
              .replaceFirst("^\"properties\"", "it")
              .replaceFirst(" \\((for \\w+ starting|start marker) at \\[Source: .*", "");
      throw bad("The body must be JSON such as " + form.example() + ", but " + cause);
    }
  }

  private static Problem bad(String detail) {
    return new Problem(Problem.Code.BAD_REQUEST, detail);
  }
}

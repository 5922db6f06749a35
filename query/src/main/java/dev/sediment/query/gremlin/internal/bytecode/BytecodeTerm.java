package dev.sediment.query.gremlin.internal.bytecode;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A part of a request that is Gremlin's syntax rather than a value. */
public sealed interface BytecodeTerm {
  /** A method's name and its arguments, which are values or terms. */
  record Call(String name, List<@Nullable Object> arguments) {}

  /** A traversal: the calls that configure {@code g}, and then its steps. */
  record Chain(List<Call> sources, List<Call> steps) implements BytecodeTerm {}

  /** A {@code P}, or a {@code TextP} if it is {@code ofText}. */
  record Condition(Call call, boolean ofText) implements BytecodeTerm {}

  /** A class, without its package. It is never loaded. */
  record ClassName(String name) implements BytecodeTerm {
    public static ClassName of(String qualified) {
      return new ClassName(qualified.substring(qualified.lastIndexOf('.') + 1));
    }
  }

  /** A traversal strategy and its settings. */
  record Strategy(ClassName type, Map<?, ?> settings) implements BytecodeTerm {}
}

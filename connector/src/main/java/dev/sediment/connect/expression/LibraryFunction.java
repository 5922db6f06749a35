package dev.sediment.connect.expression;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toUnmodifiableMap;

import dev.cel.common.values.CelByteString;
import dev.cel.extensions.CelEncoderRuntimeLibrary;
import dev.cel.extensions.CelStringRuntimeLibrary;
import dev.cel.runtime.CelEvaluationException;
import dev.cel.runtime.CelFunctionBinding;
import dev.cel.runtime.CelFunctionOverload;
import dev.cel.runtime.CelStandardFunctions;
import dev.cel.runtime.RuntimeEquality;
import dev.cel.runtime.RuntimeHelpers;
import dev.sediment.schemas.codec.JsonNumber;
import dev.sediment.schemas.codec.Messages;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A function of the CEL library, which is called only once its cost has been charged. */
final class LibraryFunction implements Functions.Body {
  private static final int CALL_COST = 4;

  /** The library's exceptions have stack traces. */
  private static final int FAILURE_COST = 400;

  /** The cost of one short text, and the most characters that a number is formatted to. */
  private static final int PIECE_COST = 6;

  private static final int NUMBER_CHARS = 512;

  /** Each function is listed under its own name, where it picks the overload by its arguments. */
  private static final Map<String, CelFunctionBinding> BINDINGS =
      Stream.of(
              CelStandardFunctions.newBuilder()
                  .build()
                  .newFunctionBindings(
                      RuntimeEquality.create(RuntimeHelpers.create(), ExpressionCompiler.OPTIONS),
                      ExpressionCompiler.OPTIONS),
              CelStringRuntimeLibrary.strings().newFunctionBindings(),
              CelEncoderRuntimeLibrary.encoders().newFunctionBindings())
          .flatMap(Set::stream)
          .collect(toUnmodifiableMap(CelFunctionBinding::getOverloadId, binding -> binding));

  private final String name;
  private final CelFunctionBinding binding;

  LibraryFunction(String name) {
    CelFunctionBinding found = BINDINGS.get(name);
    if (found == null) {
      throw new IllegalArgumentException("the function " + name + " is not supported");
    }
    this.name = name;
    binding = found;
  }

  @Override
  public Object apply(Object[] args, Evaluation in) {
    in.scope().charge(CALL_COST);
    Object[] converted = new Object[args.length];
    for (int i = 0; i < args.length; i++) {
      converted[i] = convert(args[i], in);
    }
    chargeBeyondReading(converted, in.scope());
    if (!binding.getArgTypes().isEmpty()
        && !CelFunctionOverload.canHandle(converted, binding.getArgTypes(), true)) {
      throw refusal(args, "");
    }
    try {
      return Operands.of(binding.getDefinition().apply(converted));
    } catch (CelEvaluationException | RuntimeException e) {
      in.scope().charge(FAILURE_COST);
      // The library wraps Java's exceptions, which puts the name of their class in its message.
      String cause = Messages.of(e).replaceFirst("^java\\.[\\w.]+: ", "");
      throw refusal(args, cause.startsWith("No matching overload") ? "" : ": " + cause);
    }
  }

  /** Gives an operand the form that the library knows, and charges for reading all of it. */
  private Object convert(Object operand, Evaluation in) {
    RecordScope scope = in.scope();
    if (operand instanceof String text) {
      scope.chargeText(text.length());
    } else if (operand instanceof CelByteString bytes) {
      scope.chargeText(bytes.size());
    } else if (operand instanceof List<?> list) {
      scope.charge(RecordScope.LIST);
      List<Object> copy = new ArrayList<>();
      list.forEach(element -> copy.add(convertMember(in.see(element), in)));
      return copy;
    } else if (operand instanceof Map<?, ?> map) {
      scope.charge(RecordScope.MAP);
      Map<Object, Object> copy = new LinkedHashMap<>();
      map.forEach((k, v) -> copy.put(convertMember(k, in), convertMember(in.see(v), in)));
      return copy;
    }
    return operand instanceof JsonNumber ? (Object) Numbers.toDouble(operand, scope) : operand;
  }

  private Object convertMember(Object operand, Evaluation in) {
    in.scope().charge(RecordScope.MEMBER);
    if (!(operand instanceof String)) {
      in.scope().chargeText(NUMBER_CHARS);
    }
    return convert(Operands.known(operand), in);
  }

  /** Charges the functions whose work or result can be far larger than their arguments. */
  private void chargeBeyondReading(Object[] args, RecordScope scope) {
    if (args.length < 2 || !(args[1] instanceof String second)) {
      return;
    } else if (name.equals("join") && args[0] instanceof List<?> parts) {
      scope.chargeText((long) parts.size() * second.length());
    } else if (args[0] instanceof String text) {
      switch (name) {
        case "contains", "indexOf", "lastIndexOf" -> chargeSearch(text, second, scope);
        case "split" -> scope.charge(PIECE_COST * occurrences(text, second, scope));
        case "replace" -> {
          long added = args[2] instanceof String replacement ? replacement.length() : 0;
          scope.chargeText((added + 4) * occurrences(text, second, scope));
        }
        default -> {}
      }
    }
  }

  /** At worst, a search compares all that is sought at every place. */
  private static void chargeSearch(String text, String sought, RecordScope scope) {
    scope.charge((long) text.length() * sought.length() / 64);
  }

  private static long occurrences(String text, String sought, RecordScope scope) {
    if (sought.isEmpty()) {
      return text.length() + 1L;
    }
    chargeSearch(text, sought, scope);
    long count = 0;
    for (int at = text.indexOf(sought); at >= 0; at = text.indexOf(sought, at + sought.length())) {
      count++;
    }
    return count;
  }

  private EvaluationFailure refusal(Object[] args, String cause) {
    return new EvaluationFailure(
        "%s cannot take %s%s"
            .formatted(
                name.contains("_") ? name.replace("_", "") : name + "()",
                Stream.of(args).map(Operands::describe).collect(joining(" and ")),
                Messages.printable(cause)));
  }
}

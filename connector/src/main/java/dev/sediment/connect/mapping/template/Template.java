package dev.sediment.connect.mapping.template;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.connect.expression.Expression;
import dev.sediment.connect.mapping.row.NoValue;
import dev.sediment.connect.mapping.row.Placeholder;
import dev.sediment.connect.mapping.row.Row;
import dev.sediment.schemas.codec.PlainText;
import dev.sediment.storage.model.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Text with places for fields and expressions: {@code line:{order_id}:{=row.line_no + 1}}. A
 * literal brace is doubled.
 */
public final class Template {
  /** What comes before, between and after the slots: always one more than there are slots. */
  private final List<String> literals;

  private final List<Slot> slots;

  /** The characters to escape in values; none if the values go in as they are. */
  private final String separators;

  private Template(List<String> literals, List<Slot> slots, String separators) {
    this.literals = List.copyOf(literals);
    this.slots = List.copyOf(slots);
    this.separators = separators;
  }

  public static Template parse(String text) {
    List<String> literals = new ArrayList<>();
    List<Slot> slots = new ArrayList<>();
    StringBuilder literal = new StringBuilder();
    int i = 0;
    while (i < text.length()) {
      char c = text.charAt(i++);
      if (c != '{' && c != '}') {
        literal.append(c);
      } else if (i < text.length() && text.charAt(i) == c) {
        literal.append(text.charAt(i++));
      } else if (c == '}') {
        throw new IllegalArgumentException(
            "the } at position " + i + " closes nothing; write }} for a literal one");
      } else {
        boolean computed = text.startsWith("=", i);
        int end = computed ? Computed.end(text, i + 1) : Backticks.indexOf(text, '}', i);
        if (end < 0) {
          throw new IllegalArgumentException(
              "the { at position " + i + " is never closed; write {{ for a literal one");
        }
        literals.add(literal.toString());
        literal.setLength(0);
        slots.add(
            computed ? new Computed(text, i + 1, end) : new FieldPath(text.substring(i, end)));
        i = end + 1;
      }
    }
    literals.add(literal.toString());
    if (String.join("", literals).getBytes(UTF_8).length > Limits.TEXT_BYTES) {
      throw new IllegalArgumentException(
          "the template is over the limit of " + Limits.TEXT_BYTES + " bytes");
    }
    return new Template(literals, slots, "");
  }

  /**
   * Parses a template for ids. Where it has several fields, their values have the first character
   * of each separator escaped, so the id shows where each value ends. A lone value stays as it is.
   */
  public static Template parseId(String text) {
    Template plain = parse(text);
    StringBuilder separators = new StringBuilder();
    for (int i = 1; i < plain.slots.size(); i++) {
      String between = plain.literals.get(i);
      if (between.isEmpty() || between.startsWith("%")) {
        throw new IllegalArgumentException(
            "different rows could get the same id: put a separator such as : before "
                + plain.slots.get(i));
      }
      separators.appendCodePoint(between.codePointAt(0));
    }
    return new Template(plain.literals, plain.slots, separators.toString());
  }

  public List<FieldPath> paths() {
    return slots.stream().filter(FieldPath.class::isInstance).map(FieldPath.class::cast).toList();
  }

  public List<Expression> expressions() {
    return slots.stream()
        .filter(Computed.class::isInstance)
        .map(slot -> ((Computed) slot).expression())
        .toList();
  }

  /** Returns the text if no field goes into it. */
  public Optional<String> constant() {
    return slots.isEmpty() ? Optional.of(literals.get(0)) : Optional.empty();
  }

  /** Fills in the fields, or names the first one that gives no value. */
  public Rendering render(Row row, Placeholder placeholder) {
    StringBuilder text = new StringBuilder(literals.get(0));
    for (int i = 0; i < slots.size(); i++) {
      Slot slot = slots.get(i);
      Object value = slot.read(row, placeholder);
      if (value instanceof NoValue reason) {
        return new Rendering.Missing(slot, reason);
      } else if (placeholder.matches(value)) {
        return new Rendering.Missing(slot, NoValue.UNCHANGED);
      }
      String part = text(slot, value, row);
      text.append(separators.isEmpty() ? part : IdParts.escape(part, separators));
      text.append(literals.get(i + 1));
    }
    return new Rendering.Filled(text.toString());
  }

  private static String text(Slot slot, Object value, Row row) {
    if (value instanceof String text) {
      return text;
    } else if (!slot.isWholeKey()) {
      return PlainText.of(slot.toString(), value);
    }
    return row.hasComputedKey() && value instanceof List<?> parts
        ? IdParts.listText(parts)
        : IdParts.keyText(value);
  }
}

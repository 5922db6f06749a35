package dev.sediment.connect.mapping;

import dev.sediment.connect.expression.Expression;
import dev.sediment.connect.expression.Variable;
import dev.sediment.connect.mapping.row.Formula;
import dev.sediment.connect.mapping.row.Placeholder;
import dev.sediment.connect.mapping.template.PropertySelection;
import dev.sediment.connect.mapping.template.Template;
import dev.sediment.schemas.codec.EventKind;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.schemas.codec.Op;
import dev.sediment.storage.model.Relationship;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Parses the settings of one mapping, and reports every error in them. */
final class MappingParser {
  private final String name;
  private final Map<String, String> settings;
  private final BiConsumer<String, String> errors;
  private final Map<MappingKey, Template> templates = new EnumMap<>(MappingKey.class);
  private final Map<MappingKey, Formula> rules = new EnumMap<>(MappingKey.class);
  private final Map<String, Formula> computed = new TreeMap<>();
  private Mode mode;
  private TopicChoice topics = TopicChoice.NONE;
  private PropertySelection selection = PropertySelection.NONE;
  private Placeholder placeholder = Placeholder.DEFAULT;

  /** Takes the settings without their prefix. Errors are reported as a setting and a message. */
  MappingParser(String name, Map<String, String> settings, BiConsumer<String, String> errors) {
    this.name = name;
    this.settings = settings;
    this.errors = errors;
    mode = isSet(MappingKey.EACH) || isSet(MappingKey.VERSION) ? Mode.VIEW : Mode.DIRECT;
  }

  /** Returns a setting; empty if it is not set. */
  String value(MappingKey key) {
    return settings.getOrDefault(key.key(), "");
  }

  boolean isSet(MappingKey key) {
    return !value(key).isEmpty();
  }

  /** Returns whether each row replaces a whole entity. */
  boolean upsertsEntities() {
    return mode == Mode.DIRECT
        && !isSet(MappingKey.FROM)
        && (!isSet(MappingKey.OP) || value(MappingKey.OP).equalsIgnoreCase("upsert"));
  }

  void error(MappingKey key, String message) {
    errors.accept(key.setting(name), message);
  }

  /** Returns the mapping, which is of use only if no error was reported. */
  MappingDefinition parse() {
    for (MappingKey key : MappingKey.values()) {
      if (isSet(key)) {
        attempt(key.key(), () -> parse(key, value(key)));
      }
    }
    settings.forEach(
        (key, text) -> {
          if (key.startsWith(MappingKey.PROPERTY) && !text.isEmpty()) {
            String property = key.substring(MappingKey.PROPERTY.length());
            attempt(
                key, () -> computed.put(property, new Formula(key, Expression.compile(text, 0))));
          }
        });
    checkCombination();
    checkMode();
    if (mode == Mode.APPEND && !isSet(MappingKey.FROM)) {
      // Named like any other id, so that a topic without keys raises field_never_seen.
      templates.putIfAbsent(MappingKey.ID, MappingTemplates.ENTITY_ID);
    }
    MappingDefinition definition =
        new MappingDefinition(
            name, topics, mode, rules, templates, selection, computed, placeholder);
    definition.formulas().forEach(this::checkElement);
    return definition;
  }

  private void attempt(String key, Runnable parsing) {
    try {
      parsing.run();
    } catch (IllegalArgumentException e) {
      errors.accept(MappingKey.setting(name, key), Messages.printable(Messages.of(e)));
    }
  }

  private void parse(MappingKey key, String text) {
    switch (key) {
      case TOPIC -> topics = TopicChoice.named(text);
      case TOPIC_REGEX -> topics = TopicChoice.matching(text);
      case MODE -> mode = Mode.parse(text);
      case WHEN, DELETE_WHEN ->
          rules.put(key, new Formula(key.key(), Expression.compileCondition(text)));
      case ROW, KEY, EACH, VERSION ->
          rules.put(key, new Formula(key.key(), Expression.compile(text, 0)));
      case PLACEHOLDER -> placeholder = Placeholder.parse(text);
      case PROPERTIES -> selection = PropertySelection.parse(text);
      case ID, FROM, TO -> templates.put(key, Template.parseId(text));
      default -> {
        Template template = Template.parse(text);
        template.constant().ifPresent(constant -> checkConstant(key, constant));
        templates.put(key, template);
      }
    }
  }

  private static void checkConstant(MappingKey key, String constant) {
    switch (key) {
      case KIND -> EventKind.parse(constant);
      case OP -> Op.parse(constant);
      case DETACH -> ChangeMaker.detach(constant);
      case CONTENT_HASH -> MappingTemplates.contentHash(constant);
      default -> {}
    }
  }

  private void checkCombination() {
    boolean onlyDeletes = value(MappingKey.OP).equalsIgnoreCase("delete");
    boolean hasEnd = isSet(MappingKey.FROM) || isSet(MappingKey.TO);
    String kind = value(MappingKey.KIND).toLowerCase(Locale.ROOT);
    if (!isSet(MappingKey.TOPIC_REGEX)) {
      require(MappingKey.TOPIC, "every mapping needs a topic, or a topic.regex");
    } else if (isSet(MappingKey.TOPIC)) {
      error(MappingKey.TOPIC_REGEX, "a mapping has either topic or topic.regex, not both");
    }
    if (!onlyDeletes) {
      require(MappingKey.TYPE, "every mapping needs a type");
    }
    if (kind.equals("entity")) {
      refuse(
          "only a relationship has this setting, but the mapping has kind=entity",
          MappingKey.FROM,
          MappingKey.TO);
    } else if (hasEnd || (kind.equals("relationship") && !onlyDeletes)) {
      require(MappingKey.FROM, "a relationship needs both from and to");
      require(MappingKey.TO, "a relationship needs both from and to");
    }
    if (kind.equals("relationship") || (kind.isEmpty() && hasEnd)) {
      refuse(
          "only an entity has this setting; to store the field on a relationship, add"
              + " it to properties",
          MappingKey.CLASS,
          MappingKey.NAME,
          MappingKey.FILE,
          MappingKey.CONTENT_HASH);
      refuse("only a mapping of entities can set detach", MappingKey.DETACH);
      if (Relationship.isDerivedId(value(MappingKey.ID))) {
        error(MappingKey.ID, "a relationship's id cannot begin with ~, which marks a derived id");
      }
    }
  }

  private void checkMode() {
    if (mode == Mode.DIRECT) {
      refuse(
          "this setting needs mode=view or mode=append, but the mode is direct",
          MappingKey.EACH,
          MappingKey.VERSION);
    } else {
      refuse(
          "only a direct mapping has this setting, but the mode is "
              + mode.label()
              + (isSet(MappingKey.MODE) ? "" : ", because of each or version"),
          MappingKey.OP,
          MappingKey.DETACH);
    }
  }

  private void checkElement(Formula formula) {
    Expression expression = formula.expression();
    if (!expression.mentions(Variable.ITEM) && !expression.mentions(Variable.INDEX)) {
      return;
    }
    String setting = MappingKey.setting(name, formula.place());
    if (!isSet(MappingKey.EACH)) {
      errors.accept(setting, "only a mapping with each can read item and index");
    } else if (rules.containsValue(formula)) {
      errors.accept(
          setting,
          "this setting applies to the whole row, so it cannot read item or index; to"
              + " leave out elements, use filter() in each");
    }
  }

  private void require(MappingKey key, String message) {
    if (!isSet(key)) {
      error(key, message);
    }
  }

  private void refuse(String message, MappingKey... keys) {
    Stream.of(keys).filter(this::isSet).forEach(key -> error(key, message));
  }
}

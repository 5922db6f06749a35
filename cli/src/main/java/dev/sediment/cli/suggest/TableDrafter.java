package dev.sediment.cli.suggest;

import dev.sediment.cli.suggest.naming.Phrase;
import dev.sediment.cli.suggest.naming.Vocabulary;
import dev.sediment.cli.suggest.rows.Findings;
import dev.sediment.cli.suggest.rows.SampledField;
import dev.sediment.cli.suggest.rows.Spelling;
import dev.sediment.cli.suggest.tables.JoinTable;
import dev.sediment.cli.suggest.tables.NameFinder;
import dev.sediment.cli.suggest.tables.ObjectList;
import dev.sediment.cli.suggest.tables.Reference;
import dev.sediment.cli.suggest.tables.SampledTable;
import dev.sediment.cli.suggest.tables.TableKey;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes the mappings of one table: for its rows, for their references, and for what they nest. */
final class TableDrafter {
  private final SampledTable table;
  private final IdPrefixes prefixes;
  private final MappingList mappings;
  private final Findings findings;
  private final Optional<JoinTable> join;
  private final Map<String, String> rules;
  private final String prefix;

  /** What follows the prefix in the id of a row's entity. */
  private final String idSlots;

  /** The fields that have become entities or relationships, and need not be properties too. */
  private final Set<SampledField> used = new HashSet<>();

  TableDrafter(SampledTable table, IdPrefixes prefixes, MappingList mappings) {
    this.table = table;
    this.prefixes = prefixes;
    this.mappings = mappings;
    findings = table.findings();
    join = JoinTable.of(table);
    TableKey key = join.map(JoinTable::key).orElse(table.key());
    if (table.rows().rows().isEmpty()) {
      findings.doubt("The samples hold no row of it, so nothing is known of its fields.");
    } else if (key.origin() == TableKey.Origin.NONE) {
      findings.doubt("The key is " + key.reason() + ". No later record can update such a row.");
    } else if (key.origin() == TableKey.Origin.GUESSED) {
      findings.doubt("The key is " + key.reason() + ".");
    } else {
      findings.chose("The key is " + key.reason() + ".");
    }
    rules = RowRules.of(table, key);
    prefix = prefixes.of(table);
    SampledField idField = table.idField();
    idSlots = idField == null ? key.template() : idField.slot(false);
  }

  void draft() {
    join.ifPresentOrElse(this::draftRelationships, this::draftEntities);
    if (!table.amounts().isEmpty()) {
      findings.chose(
          table.amounts().stream()
              .map(SampledField::toString)
              .collect(
                  Collectors.joining(
                      ", ",
                      "These are amounts and not references, though their values match keys: ",
                      ".")));
    }
    for (SampledField field : table.unresolved()) {
      if (!used.contains(field)) {
        findings.doubt(
            "The field %s is named like a reference, but fits no sampled topic, so it stays a property."
                .formatted(field));
      }
    }
  }

  private void draftRelationships(JoinTable link) {
    Phrase name = table.name();
    String type =
        Vocabulary.isVerb(name) ? name.upperCase() : Phrase.of(name.singular()).upperCase();
    findings.chose("Each row is a relationship " + type + ", since " + link.reason() + ".");
    Map<String, String> mapping = ofRow(prefix);
    connect(mapping, type, end(link.from()), end(link.to()));
    PropertyChoice.set(mapping, null, table.fields(), used, findings);
    for (Reference other : table.references()) {
      if (!used.contains(other.field())) {
        findings.doubt(
            "The field %s refers to %s, but stays a property: a relationship has only two ends."
                .formatted(other.field(), other.target()));
      }
    }
  }

  private String end(JoinTable.End end) {
    Reference reference = end.reference();
    used.addAll(reference == null ? List.of(end.field()) : reference.fields());
    if (reference != null) {
      return target(reference, absentIsNull());
    }
    String type = Vocabulary.isBareEnd(end.role()) ? "node" : end.role().singular();
    return unsampled(end.field(), type, null);
  }

  private void draftEntities() {
    String type = table.name().singular();
    Map<String, String> entity = table.idField() == null ? ofRow(prefix) : view(prefix, null, null);
    entity.put("type", type);
    entity.put("id", id());
    findings.chose("Each row is an entity " + type + named(entity, table.name(), table.fields()));
    if (table.idField() != null) {
      findings.chose(
          "Its id is made of " + table.idField() + ", because the references hold that.");
    }
    if (table.mayBeEventsOfAnother()) {
      findings.doubt(
          "Its key is another table's, and repeats, so each record replaces the one before. To keep"
              + " them all, set key=[partition, offset].");
    }
    table.references().forEach(this::draftReference);
    table.objectLists().forEach(this::draftObjects);
    for (SampledField field : table.unresolved()) {
      if (field.isListOfScalars()) {
        draftUnsampledIds(field);
      } else if (field.path().size() == 2 && Vocabulary.isBareId(Phrase.of(field.path().get(1)))) {
        draftNested(field);
      }
    }
    PropertyChoice.set(entity, null, table.fields(), used, findings);
  }

  private void draftReference(Reference reference) {
    String name = prefix + "_" + reference.role().singular();
    String type = reference.role().asRelationship();
    if (reference.isList()) {
      used.add(reference.field());
      note(reference);
      String to = prefixes.of(reference.target()) + ":{item}";
      connect(view(name, reference.field(), reference.field()), type, id(), to);
    } else {
      connect(ofRow(name), type, id(), target(reference, absentIsNull()));
    }
  }

  private void draftUnsampledIds(SampledField list) {
    Phrase role = Vocabulary.identified(list.name());
    used.add(list);
    String to = unsampled(list, role.singular(), list);
    connect(view(prefix + "_" + role.singular(), list, list), role.asRelationship(), id(), to);
  }

  /** A nested object with an id is an entity that its rows share. */
  private void draftNested(SampledField id) {
    SampledField object =
        table.fields().stream()
            .filter(f -> f.path().equals(id.path().subList(0, 1)))
            .findFirst()
            .orElseThrow();
    if (!Spelling.fitsPath(object.path().get(0)) || object.name().isEmpty() || !used.add(object)) {
      return;
    }
    used.add(id);
    String type = object.name().singular();
    String nestedId = prefixes.ofUnsampled(type) + ":" + id.slot(true);
    Map<String, String> entity = view(type, object, null);
    entity.put("type", type);
    entity.put("id", nestedId);
    table.fields().stream()
        .filter(
            f ->
                f.path().size() == 2
                    && f.path().get(0).equals(object.path().get(0))
                    && f.isScalar())
        .filter(f -> Vocabulary.NAMES.stream().anyMatch(Phrase.of(f.path().get(1))::is))
        .findFirst()
        .ifPresent(name -> entity.put("name", name.slot(true)));
    PropertyChoice.set(entity, object, table.fields(), Set.of(), findings);
    connect(
        view(prefix + "_" + type, object, null), object.name().asRelationship(), id(), nestedId);
    findings.chose("The object " + object + " has an id, so it is an entity " + type + ".");
  }

  private void draftObjects(ObjectList list) {
    SampledField field = list.field();
    String name = prefix + "_" + list.name().singular();
    String type = list.name().asRelationship();
    used.add(field);
    Optional<Reference> link = list.link();
    if (link.isPresent()) {
      findings.chose("Each element of " + field + " is a relationship " + type + ".");
      Map<String, String> mapping = view(name, field, field);
      connect(mapping, type, id(), target(link.get(), true));
      PropertyChoice.set(mapping, null, list.fields(), link.get().fields(), findings);
      return;
    }
    Optional<SampledField> shared = list.sharedId();
    String thing =
        Vocabulary.isDetail(list.name()) && list.name().size() == 1
            ? table.name().singular() + "_" + list.name().singular()
            : list.name().singular();
    String elementId =
        shared
            .map(id -> prefixes.ofUnsampled(thing) + ":" + id.slot(true))
            .orElse(prefixes.ofUnsampled(name) + ":" + idSlots + ":{index}");
    Map<String, String> entity = view(name, field, field);
    entity.put("type", thing);
    entity.put("id", elementId);
    findings.chose(
        "Each element of %s is an entity %s, known by %s%s"
            .formatted(
                field,
                thing,
                shared.map(id -> "its " + id.path().get(0)).orElse("its place in the list"),
                named(entity, list.name(), list.fields())));
    PropertyChoice.set(entity, null, list.fields(), Set.of(), findings);
    connect(view(prefix + "_has_" + list.name().singular(), field, field), type, id(), elementId);
    for (Reference reference : list.references()) {
      if (reference.isList()) {
        findings.doubt(
            "A list inside a list stays a property: " + reference.field() + " in " + field + ".");
      } else {
        Map<String, String> mapping = view(name + "_" + reference.role().singular(), field, field);
        connect(mapping, reference.role().asRelationship(), elementId, target(reference, true));
      }
    }
  }

  /** Makes an entity of each id whose table was not sampled, and returns the id's template. */
  private String unsampled(SampledField field, String type, @Nullable SampledField each) {
    String id = prefixes.ofUnsampled(type) + ":" + (each == null ? field.slot(true) : "{item}");
    Map<String, String> entity = view(type, field, each);
    entity.put("type", type);
    entity.put("id", id);
    findings.doubt(
        "No sampled topic fits %s, so each of its values is an entity %s without properties."
            .formatted(field, type));
    return id;
  }

  /** Starts a mapping that makes one thing of each row. */
  private Map<String, String> ofRow(String name) {
    Map<String, String> mapping = mappings.add(name, rules);
    if (table.rows().isPatches()) {
      mapping.put("op", "patch");
    }
    return mapping;
  }

  /**
   * Starts a view.
   *
   * @param needed the field that it reads; a patch without it must leave the view as it is
   */
  private Map<String, String> view(
      String name, @Nullable SampledField needed, @Nullable SampledField each) {
    Map<String, String> mapping = mappings.add(name, rules);
    if (needed != null && table.rows().isPatches()) {
      List<String> reasons =
          new ArrayList<>(List.of(Spelling.literal(needed.path().get(0)) + " in row"));
      Optional.ofNullable(rules.get("delete.when")).ifPresent(reasons::add);
      mapping.merge("when", String.join(" || ", reasons), (own, has) -> own + " && (" + has + ")");
    }
    if (each == null) {
      mapping.put("mode", "view");
    } else {
      mapping.put("each", each.orElse("[]"));
    }
    return mapping;
  }

  private static void connect(Map<String, String> mapping, String type, String from, String to) {
    mapping.put("type", type);
    mapping.put("from", from);
    mapping.put("to", to);
  }

  /** Sets the entity's name, and returns the end of a sentence that says which it is. */
  private String named(Map<String, String> entity, Phrase thing, List<SampledField> fields) {
    List<SampledField> name = NameFinder.find(thing, fields);
    if (name.isEmpty()) {
      return ", with no name.";
    }
    entity.put(
        "name", name.stream().map(f -> f.slot(absentIsNull())).collect(Collectors.joining(" ")));
    return name.stream()
        .map(f -> f.path().get(0))
        .collect(Collectors.joining(" and ", ", named by ", "."));
  }

  private String target(Reference reference, boolean absentIsNull) {
    note(reference);
    return reference.fields().stream()
        .map(field -> field.slot(absentIsNull))
        .collect(Collectors.joining(":", prefixes.of(reference.target()) + ":", ""));
  }

  private void note(Reference reference) {
    if (reference.sure()) {
      findings.chose(reference.toString());
    } else {
      findings.doubt(reference.toString());
    }
  }

  /** In a patch, a field that is absent has not changed. */
  private boolean absentIsNull() {
    return !table.rows().isPatches();
  }

  private String id() {
    return prefix + ":" + idSlots;
  }
}

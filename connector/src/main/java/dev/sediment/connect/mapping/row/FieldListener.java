package dev.sediment.connect.mapping.row;

import dev.sediment.connect.expression.FieldRead;

/** Is notified of each field that a mapping's expressions read, whether or not it exists. */
@FunctionalInterface
public interface FieldListener {
  void lookedFor(FieldRead field, Object holder, boolean found, MappedRecord record);
}

package dev.sediment.storage.internal.read;

import dev.sediment.storage.internal.json.Json;
import dev.sediment.storage.internal.layer.Kind;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.model.Field;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Folds the kinds and properties of a record's versions, which it is given newest first. */
final class PatchFold {
  private final Map<String, @Nullable Object> patched = new LinkedHashMap<>();
  private Text base = Text.EMPTY;
  private int kind = Kind.PATCH;

  /** Returns whether no version so far has settled the field. */
  boolean isOpen(Field field) {
    return !Kind.decides(kind, field);
  }

  /** Takes the next older version, and returns whether still older ones matter. */
  boolean add(int versionKind, Text metadata) {
    if (!Kind.isPatch(versionKind)) {
      kind = Kind.PUT;
      base = metadata;
      return false;
    }
    kind |= versionKind;
    Json.readVerbatim(metadata.toBytes())
        .forEach(
            (name, value) -> {
              // Not putIfAbsent, which would let an older value replace a newer null.
              if (!patched.containsKey(name)) {
                patched.put(name, value);
              }
            });
    return true;
  }

  /** Returns a put if the record is whole, or else one patch that does what all of them did. */
  int kind(Beneath beneath) {
    return beneath == Beneath.NOTHING ? Kind.PUT : kind;
  }

  Text metadata(Beneath beneath) {
    if (patched.isEmpty()) {
      return base;
    }
    Map<String, @Nullable Object> properties = Json.readVerbatim(base.toBytes());
    boolean whole = kind(beneath) == Kind.PUT;
    patched.forEach(
        (name, value) -> {
          if (value == null && whole) {
            properties.remove(name);
          } else {
            properties.put(name, value);
          }
        });
    return properties.isEmpty() ? Text.EMPTY : Text.of(Json.write(properties));
  }
}

package dev.sediment.storage.internal.patch;

import dev.sediment.storage.internal.layer.Members;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.model.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Folds the kinds and properties of a record's rows, which it receives newest first. Patches with
 * very many members are applied in stages, oldest first. The heap then depends on how many
 * properties exist at one time, not on how many there have ever been.
 */
public final class PatchFold {
  private static final int STAGE_MEMBERS = 500_000;
  // A member takes at least five bytes, so smaller patches need no counting.
  private static final int ONE_STAGE_BYTES = 5 * STAGE_MEMBERS;

  private final List<Text> patches = new ArrayList<>();
  private long patchBytes;
  private Text base = Text.EMPTY;
  private int kind = RowKind.PATCH;

  /** Returns whether no version so far has settled the field. */
  public boolean isOpen(Field field) {
    return !RowKind.decides(kind, field);
  }

  /** Takes the next older version, and returns whether still older ones matter. */
  public boolean add(int versionKind, Text properties) {
    if (!RowKind.isPatch(versionKind)) {
      kind = RowKind.PUT;
      base = properties;
      return false;
    }
    kind |= versionKind;
    patches.add(properties);
    patchBytes += properties.length();
    return true;
  }

  /** Returns a put if the record is whole, or else one patch that does what all of them did. */
  public int kind() {
    return kind;
  }

  /**
   * Returns the folded properties.
   *
   * @param pruner may leave out removals, which the result has only if it is a patch itself
   */
  public Text properties(@Nullable Spill spill, Consumer<Overlay> pruner) {
    Text folded = base;
    for (int end = patches.size(), start; end > 0; end = start) {
      start = patchBytes <= ONE_STAGE_BYTES ? 0 : startOfStage(end);
      Overlay stage = new Overlay(patches.subList(start, end));
      if (RowKind.isPatch(kind)) {
        pruner.accept(stage);
      } else {
        stage.skipRemovals();
      }
      folded = stage.layOver(folded, spill);
    }
    return folded;
  }

  private int startOfStage(int end) {
    int start = end - 1;
    long members = count(patches.get(start));
    while (start > 0 && (members += count(patches.get(start - 1))) <= STAGE_MEMBERS) {
      start--;
    }
    return start;
  }

  private static int count(Text patch) {
    int count = 0;
    for (Members members = new Members(patch); members.next(); ) {
      count++;
    }
    return count;
  }
}

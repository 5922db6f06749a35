package dev.sediment.storage.internal.patch;

import dev.sediment.storage.internal.layer.Members;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.model.Limits;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The combined members of some patches, ready to be applied to one older JSON object. A member
 * whose value is null is a <em>removal</em>.
 */
public final class Overlay {
  // Only a store of format version 1, which had no limit on the sum of patches, gets this far.
  private static final int SPILL_BYTES = 3 * Limits.RECORD_BYTES;
  private static final Text OPEN = Text.of("{");
  private static final Text COMMA = Text.of(",");
  private static final Text CLOSE = Text.of("}");

  private final MemberTable members = new MemberTable();
  // The members that are not, or no longer, to be written.
  private final BitSet skipped = new BitSet();
  // The members whose name has a value in an older one of the patches.
  private final BitSet setEarlier = new BitSet();

  /** Takes patches, newest first. */
  Overlay(List<Text> patches) {
    for (Text patch : patches) {
      int firstOfThisPatch = members.size(); // Of two equal names in one patch, the last wins.
      for (Members each = new Members(patch); each.next(); ) {
        int number = members.put(each.member(), firstOfThisPatch);
        if (number < firstOfThisPatch && !Members.isNull(each.member())) {
          setEarlier.set(number);
        }
      }
    }
  }

  /** Returns each member of these objects from the first that has its name, nulls included. */
  public static Text union(List<Text> objects) {
    return new Overlay(objects).layOver(Text.EMPTY, null);
  }

  /** Returns the size of the removals. */
  public long removalBytes() {
    return removals().mapToLong(number -> members.get(number).length()).sum();
  }

  /**
   * Leaves out the removals of names that none of these older properties has.
   *
   * @param onlyIfSetEarlier whether to leave out only those that undo one of its own patches
   */
  public void skipRemovalsOfAbsent(List<Text> older, boolean onlyIfSetEarlier) {
    removals().filter(number -> !onlyIfSetEarlier || setEarlier.get(number)).forEach(skipped::set);
    for (Text properties : older) {
      for (Members each = new Members(properties); each.next(); ) {
        int number = members.find(each.member());
        if (number != MemberTable.NONE) {
          skipped.clear(number);
        }
      }
    }
  }

  /** Leaves out all removals, as for a whole record. They still remove the base's members. */
  void skipRemovals() {
    removals().forEach(skipped::set);
  }

  /** Returns the base with these members in it. It may be called once. */
  Text layOver(Text base, @Nullable Spill spill) {
    if (members.size() == 0) {
      return base;
    }
    long bound = base.length() + 1L;
    for (int number = 0; number < members.size(); number++) {
      bound += skipped.get(number) ? 0 : members.get(number).length() + 1;
    }
    if (spill != null && bound > SPILL_BYTES) {
      return spill.store(
          sink -> write(base, text -> sink.bytes(text.buffer(), text.offset(), text.length())));
    }
    byte[] json = new byte[Math.toIntExact(bound)];
    ByteBuffer out = ByteBuffer.wrap(json);
    write(
        base,
        text ->
            out.put(out.position(), text.buffer(), text.offset(), text.length())
                .position(out.position() + text.length()));
    return Text.of(out.hasRemaining() ? Arrays.copyOf(json, out.position()) : json);
  }

  /** Writes the base's members in their places, then the new ones. For none it writes nothing. */
  private void write(Text base, Consumer<Text> out) {
    boolean any = false;
    for (Members each = new Members(base); each.next(); ) {
      int number = members.find(each.member());
      any |= write(number == MemberTable.NONE ? each.member() : take(number), any, out);
    }
    for (int number = 0; number < members.size(); number++) {
      any |= write(take(number), any, out);
    }
    if (any) {
      out.accept(CLOSE);
    }
  }

  private static boolean write(@Nullable Text member, boolean afterAnother, Consumer<Text> out) {
    if (member != null) {
      out.accept(afterAnother ? COMMA : OPEN);
      out.accept(member);
    }
    return member != null;
  }

  private @Nullable Text take(int number) {
    Text member = skipped.get(number) ? null : members.get(number);
    skipped.set(number);
    return member;
  }

  private IntStream removals() {
    return IntStream.range(0, members.size()).filter(number -> Members.isNull(members.get(number)));
  }
}

package dev.sediment.storage.internal.manifest;

import java.util.ArrayList;
import java.util.List;

/**
 * The latest commit of each recent writer. Every manifest copies them from the previous one, so a
 * writer can tell from any later manifest whether its own commit succeeded.
 *
 * @param entries oldest first
 * @param forgottenUpTo the highest version whose receipt has been dropped to keep the list short
 */
public record Receipts(List<Receipt> entries, long forgottenUpTo) {
  /** Those of a new store. */
  public static final Receipts NONE = new Receipts(List.of(), 0);

  private static final int WRITERS_KEPT = 128;

  /**
   * One commit.
   *
   * @param writer a random number, new each time a store is opened
   * @param sequence the writer's own count of its commits
   * @param version the manifest that it made
   */
  public record Receipt(long writer, long sequence, long version) {}

  /** Returns these with one more, in place of that writer's last. */
  public Receipts with(Receipt receipt) {
    List<Receipt> next = new ArrayList<>(entries);
    next.removeIf(entry -> entry.writer() == receipt.writer());
    next.add(receipt);
    long forgotten = next.size() > WRITERS_KEPT ? next.remove(0).version() : forgottenUpTo;
    return new Receipts(List.copyOf(next), forgotten);
  }

  /** Returns whether this commit is among them. */
  public boolean include(long writer, long sequence) {
    return entries.stream()
        .anyMatch(entry -> entry.writer() == writer && entry.sequence() == sequence);
  }
}

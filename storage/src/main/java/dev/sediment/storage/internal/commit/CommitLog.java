package dev.sediment.storage.internal.commit;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.BadFileException.Reason;
import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.internal.manifest.Receipts;
import java.security.SecureRandom;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One writer's side of the commit protocol. Not thread-safe.
 *
 * <p>To commit is to create manifest N+1 if it does not exist. The result of that call cannot be
 * trusted. The response may be lost, and a writer that stalled may succeed in creating a version
 * that was committed and cleaned up in the meantime. So after every attempt the writer reads the
 * newest manifest, and has committed only if its {@linkplain Receipts receipt} is there. Otherwise
 * it applies its {@link Edit} to that manifest and tries again.
 */
public final class CommitLog {
  /** Decides a commit. It may be asked several times, each time on a newer manifest. */
  @FunctionalInterface
  public interface Edit {
    /** Returns the next manifest, or null if the change no longer holds. */
    Manifest.@Nullable Builder apply(Manifest base);
  }

  /** How a commit ended. */
  public enum Outcome {
    /** It is part of history. */
    COMMITTED,
    /** Its edit refused, and it never will be. */
    REFUSED,
    /** So many writers have committed since that its receipt, if it had one, is forgotten. */
    UNKNOWN
  }

  private final Repository repository;
  private final long writer = new SecureRandom().nextLong();
  private long sequence;
  private Manifest newest;

  private CommitLog(Repository repository, Manifest newest) {
    this.repository = repository;
    this.newest = newest;
  }

  /** Opens the log of an existing store. */
  public static CommitLog open(Repository repository) {
    Manifest newest = readNewest(repository, null);
    if (newest == null) {
      requireNoSegments(repository);
      throw new StoreException("There is no store in " + repository.name());
    }
    return new CommitLog(repository, newest);
  }

  /** Opens the log, and first creates an empty store if there is none. */
  public static CommitLog openOrCreate(Repository repository) {
    if (repository.versions().isEmpty()) {
      requireNoSegments(repository);
      repository.create(Manifest.initial());
    }
    return open(repository);
  }

  /** Returns this writer's number in receipts and claims. */
  public long writer() {
    return writer;
  }

  /** Returns the newest manifest that it has seen. */
  public Manifest newest() {
    return newest;
  }

  /** Looks for a newer manifest, and returns the newest. */
  public Manifest refresh() {
    return confirm(newest);
  }

  /** Commits a change. Afterwards {@link #newest} includes it, or shows why it was refused. */
  public Outcome commit(Edit edit) {
    sequence++;
    while (true) {
      Manifest.Builder builder = edit.apply(newest);
      if (builder == null) {
        return Outcome.REFUSED;
      }
      Manifest attempt = builder.build(writer, sequence);
      Receipts receipts = confirm(repository.create(attempt) ? attempt : newest).receipts();
      if (receipts.include(writer, sequence)) {
        repository.committed();
        repository.trim(newest.version());
        return Outcome.COMMITTED;
      } else if (receipts.forgottenUpTo() >= attempt.version()) {
        return Outcome.UNKNOWN;
      }
    }
  }

  private Manifest confirm(Manifest expected) {
    Manifest found = readNewest(repository, expected);
    if (found == null
        || found.version() < expected.version()
        || !found.storeId().equals(expected.storeId())) {
      throw new StoreException(
          "The store in "
              + repository.name()
              + " was removed or replaced while it was open: manifest "
              + expected.version()
              + " of that store is gone, and there is no later one");
    }
    newest = found;
    return found;
  }

  /** Never steps back to an older manifest: damage to the newest is an error. */
  private static @Nullable Manifest readNewest(Repository repository, @Nullable Manifest known) {
    for (long missing = -1; ; ) {
      List<Long> versions = repository.versions();
      if (versions.isEmpty()) {
        return null;
      }
      long version = versions.get(versions.size() - 1);
      if (known != null && known.version() == version) {
        return known;
      }
      try {
        return repository.read(version);
      } catch (BadFileException e) {
        if (e.reason() != Reason.MISSING || version == missing) {
          throw e;
        }
        missing = version;
      }
    }
  }

  private static void requireNoSegments(Repository repository) {
    // The second look is for a store that another writer has created meanwhile.
    if (repository.hasSegments() && repository.versions().isEmpty()) {
      throw new BadFileException(
          repository.name(),
          Reason.MISSING,
          "has segments but no manifest. It may be the cache of a shared store, an"
              + " unfinished copy, or a store that has lost its manifest. Restore a backup, or"
              + " empty it to start again");
    }
  }
}

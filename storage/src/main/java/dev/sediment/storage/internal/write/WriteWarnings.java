package dev.sediment.storage.internal.write;

import dev.sediment.storage.internal.json.Json;
import dev.sediment.storage.model.Limits;
import dev.sediment.storage.model.RowUpdate;
import dev.sediment.storage.model.Warning;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The warnings about writes that were dropped or applied with a caveat. One thread adds them, and
 * any thread may read them.
 */
public final class WriteWarnings {
  private static final Logger LOG = LoggerFactory.getLogger(WriteWarnings.class);

  private final Map<String, Warning> latest = new ConcurrentSkipListMap<>();
  private long droppedPatches;

  /** Returns the latest warning of each kind. */
  public Collection<Warning> all() {
    return latest.values();
  }

  /** Counts a patch that would have given its record properties of this size. */
  void patchDropped(String record, long bytes, boolean log) {
    raise(
        "patches_dropped",
        "A patch of "
            + record
            + " was dropped, because the properties would have had "
            + bytes
            + " bytes; the limit is "
            + Limits.RECORD_BYTES
            + ". Patches dropped since the store was opened: "
            + ++droppedPatches
            + ".",
        log);
  }

  /** Reports a row whose version is of another kind than its last one. */
  void versionKindChanged(RowUpdate row, String kind, String lastKind) {
    String code = "version_kind_changed";
    String key = String.valueOf(row.key());
    raise(
        code,
        "In the mapping "
            + Json.quote(row.mapping())
            + ", the version of the key "
            + Json.quote(key.substring(0, Math.min(key.length(), 200)))
            + " is "
            + kind
            + ", but its last one was "
            + lastKind
            + ". They cannot be compared, so the row was applied as the newer one.",
        !latest.containsKey(code));
  }

  private void raise(String code, String detail, boolean log) {
    latest.put(code, new Warning(code, detail));
    if (log) {
      LOG.warn("{}: {}", code, detail);
    }
  }
}

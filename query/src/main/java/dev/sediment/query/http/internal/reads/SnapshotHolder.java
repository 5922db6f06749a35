package dev.sediment.query.http.internal.reads;

/**
 * A pin, a cursor or a running query, as {@link Retention} sees it.
 *
 * @param shared the snapshot that it keeps open
 * @param release makes it give up that snapshot: drops the pin or the cursor, or stops the query
 */
record SnapshotHolder(SharedSnapshot shared, Runnable release) {}

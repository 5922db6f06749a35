/**
 * Decides when a read may run and which snapshot it sees: admission queues, waiting for records,
 * pinned snapshots, and the limit on the memory that snapshots retain.
 */
@NullMarked
package dev.sediment.query.http.internal.reads;

import org.jspecify.annotations.NullMarked;

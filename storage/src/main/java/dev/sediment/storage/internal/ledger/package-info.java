/**
 * Internal: the ledger, which records what each source row has yielded under each mapping, so that
 * a later update of the row can withdraw it.
 */
@NullMarked
package dev.sediment.storage.internal.ledger;

import org.jspecify.annotations.NullMarked;

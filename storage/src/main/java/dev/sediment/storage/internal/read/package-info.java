/**
 * Internal: one graph out of many layers. The newest version wins, and patches fold onto older
 * ones.
 */
@NullMarked
package dev.sediment.storage.internal.read;

import org.jspecify.annotations.NullMarked;

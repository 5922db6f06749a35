/** Internal: the JSON of properties. */
@NullMarked
package dev.sediment.storage.internal.json;

import org.jspecify.annotations.NullMarked;

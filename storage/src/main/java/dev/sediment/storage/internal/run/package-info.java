/** Internal: the life of segment and index files, from writing to the last reader. */
@NullMarked
package dev.sediment.storage.internal.run;

import org.jspecify.annotations.NullMarked;

/** Internal: the commit protocol, over a local folder or a shared location. */
@NullMarked
package dev.sediment.storage.internal.commit;

import org.jspecify.annotations.NullMarked;

/** Internal: checking, copying and inspecting stores and their files. */
@NullMarked
package dev.sediment.storage.internal.tool;

import org.jspecify.annotations.NullMarked;

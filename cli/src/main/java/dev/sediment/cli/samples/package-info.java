/** The inputs of {@code sediment map}: a connector's settings, and sample records. */
@NullMarked
package dev.sediment.cli.samples;

import org.jspecify.annotations.NullMarked;

/** A command's access to the standard streams, progress bars and Ctrl-C. */
@NullMarked
package dev.sediment.cli.terminal;

import org.jspecify.annotations.NullMarked;

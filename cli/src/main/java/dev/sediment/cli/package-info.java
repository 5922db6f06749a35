/** The {@code sediment} command, with one class for each of its subcommands. */
@NullMarked
package dev.sediment.cli;

import org.jspecify.annotations.NullMarked;

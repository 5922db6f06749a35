/** What a command has of its surroundings: the standard streams, progress, and Ctrl-C. */
@NullMarked
package dev.sediment.cli.terminal;

import org.jspecify.annotations.NullMarked;

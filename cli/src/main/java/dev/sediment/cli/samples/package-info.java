/** The inputs of the commands that try mappings: a connector's settings, and sample records. */
@NullMarked
package dev.sediment.cli.samples;

import org.jspecify.annotations.NullMarked;

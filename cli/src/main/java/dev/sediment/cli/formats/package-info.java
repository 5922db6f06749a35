/** Graphs in CSV and GraphML, read as changes. No file has to fit in the heap. */
@NullMarked
package dev.sediment.cli.formats;

import org.jspecify.annotations.NullMarked;

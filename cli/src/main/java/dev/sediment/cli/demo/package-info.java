/** The demo: a real broker, worker and connector in one folder, fed with a graph. */
@NullMarked
package dev.sediment.cli.demo;

import org.jspecify.annotations.NullMarked;

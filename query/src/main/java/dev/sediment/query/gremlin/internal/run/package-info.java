/** Runs Gremlin text from start to end, and writes its results as JSON or for a driver. */
@NullMarked
package dev.sediment.query.gremlin.internal.run;

import org.jspecify.annotations.NullMarked;

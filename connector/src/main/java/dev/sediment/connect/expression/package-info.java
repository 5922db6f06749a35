/**
 * Expressions in CEL over plain values.
 *
 * <p>The CEL library parses and checks an expression, and supplies its functions on text, times and
 * conversions. The checked tree is run here; CONTRIBUTING.md says why. None of the library's
 * classes is loaded until the first expression is compiled. Internal: it may change in any release.
 */
@NullMarked
package dev.sediment.connect.expression;

import org.jspecify.annotations.NullMarked;

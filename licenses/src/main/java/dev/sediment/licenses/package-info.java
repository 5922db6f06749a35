/**
 * The step of the build that collects the licence texts of the bundled libraries.
 *
 * <p>The License Maven Plugin lists a module's libraries and refuses any whose licence is not in
 * {@code src/main/policy/accepted.txt}. It can only download the texts that POMs link to, and those
 * seldom have the copyright lines. This package therefore reads the texts from the jars, and adds
 * those that {@code supplements.txt} names.
 */
@NullMarked
package dev.sediment.licenses;

import org.jspecify.annotations.NullMarked;

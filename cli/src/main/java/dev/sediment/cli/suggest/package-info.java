/**
 * Drafts a connector's configuration from samples. Samples are unwrapped into rows, the rows' keys
 * and references are found, and mappings are written for them.
 */
@NullMarked
package dev.sediment.cli.suggest;

import org.jspecify.annotations.NullMarked;

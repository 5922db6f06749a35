/**
 * A client of schema registries that have Confluent's REST API. CONTRIBUTING.md says why this is
 * not Confluent's own client. Internal: it may change in any release.
 */
@NullMarked
package dev.sediment.connect.registry;

import org.jspecify.annotations.NullMarked;

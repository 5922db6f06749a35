/**
 * Mappings: from the rows of any table-shaped topic, Debezium's included, to changes. It works on
 * plain values, and refuses a bad record with an {@link IllegalArgumentException}. Internal: it may
 * change in any release.
 */
@NullMarked
package dev.sediment.connect.mapping;

import org.jspecify.annotations.NullMarked;

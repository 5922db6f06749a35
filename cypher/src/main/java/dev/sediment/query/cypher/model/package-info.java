/**
 * The value types of an openCypher result that have no equivalent in the JDK or the storage API.
 */
@NullMarked
package dev.sediment.query.cypher.model;

import org.jspecify.annotations.NullMarked;

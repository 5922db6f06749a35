/** What the names of topics and fields tell, in English. */
@NullMarked
package dev.sediment.cli.suggest.naming;

import org.jspecify.annotations.NullMarked;

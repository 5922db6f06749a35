/** JMH benchmarks of the segment format and the MemTable. */
@NullMarked
package dev.sediment.benchmarks.micro;

import org.jspecify.annotations.NullMarked;

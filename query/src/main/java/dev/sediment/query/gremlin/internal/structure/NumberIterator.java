package dev.sediment.query.gremlin.internal.structure;

import dev.sediment.storage.numbered.NumberScan;
import dev.sediment.storage.numbered.NumberedGraph;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.IntFunction;

/** Iterates lazily over the numbers of a scan, and creates an element for each. */
final class NumberIterator<E> implements Iterator<E> {
  private static final int UNREAD = -2;

  private final NumberScan scan;
  private final IntFunction<E> element;
  private int next = UNREAD;

  NumberIterator(NumberScan scan, IntFunction<E> element) {
    this.scan = scan;
    this.element = element;
  }

  @Override
  public boolean hasNext() {
    if (next == UNREAD) {
      next = scan.next();
    }
    return next != NumberedGraph.NONE;
  }

  @Override
  public E next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    int number = next;
    next = UNREAD;
    return element.apply(number);
  }
}

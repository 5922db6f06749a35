package dev.sediment.connect;

/**
 * Makes sure that what a task reads continues what the store holds. Each method throws a {@code
 * ConnectException} with the remedy where it does not.
 */
interface LogGuard extends AutoCloseable {

  /** Places the cursors that are not placed, and seeks to them. It may leave some for later. */
  void place();

  /** Returns whether the staged changes may be written. False means "ask again later". */
  boolean verify();

  /** Looks for what no record would show. Called after every poll, with its number of records. */
  void watch(int delivered);

  @Override
  void close();
}

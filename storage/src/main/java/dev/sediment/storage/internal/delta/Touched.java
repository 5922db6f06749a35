package dev.sediment.storage.internal.delta;

import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A record that is mentioned by a layer newer than the index, with a cache of what readers have
 * looked up about it.
 *
 * <p>A cached result has a <b>stamp</b>: a sequence number that is equal for two moments only if
 * the record is unchanged between them. See {@link Delta#stamp}.
 */
public class Touched {
  /** What {@link #recall} returns if it has no answer. */
  public static final Object UNKNOWN = new Object();

  private static final AtomicReferenceFieldUpdater<Touched, Answer> ANSWERS =
      AtomicReferenceFieldUpdater.newUpdater(Touched.class, Answer.class, "answers");

  /** A list, all of whose items have one stamp. */
  private record Answer(
      long stamp, Object question, @Nullable Object value, int length, @Nullable Answer next) {}

  final int number;
  volatile long touchedAt;
  private volatile @Nullable Answer answers;

  Touched(int number) {
    this.number = number;
  }

  /** Returns its number. */
  public final int number() {
    return number;
  }

  /** Returns the answer to a question under a stamp, or {@link #UNKNOWN}. */
  @SuppressWarnings("ReferenceEquality") // A question is the object that asks it.
  public final @Nullable Object recall(long stamp, Object question) {
    Answer answer = answers;
    for (; answer != null && answer.stamp() == stamp; answer = answer.next()) {
      if (answer.question() == question) {
        return answer.value();
      }
    }
    return UNKNOWN;
  }

  /** Keeps an answer in place of those with an older stamp. Returns by how many they grew. */
  final int keep(long stamp, Object question, @Nullable Object value) {
    Answer old = answers;
    if (old != null && old.stamp() > stamp) {
      return 0;
    }
    Answer rest = old != null && old.stamp() == stamp ? old : null;
    Answer answer = new Answer(stamp, question, value, length(rest) + 1, rest);
    return ANSWERS.compareAndSet(this, old, answer) ? answer.length() - length(old) : 0;
  }

  final void touch(long sequence) {
    if (sequence > touchedAt) {
      touchedAt = sequence;
    }
  }

  private static int length(@Nullable Answer list) {
    return list == null ? 0 : list.length();
  }
}

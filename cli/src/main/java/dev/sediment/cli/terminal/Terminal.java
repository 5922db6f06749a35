package dev.sediment.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * The standard streams, in UTF-8 whatever the locale. Results go to standard output, and everything
 * else to standard error.
 */
public final class Terminal {
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}+");

  private final InputStream in;
  private final OutputStream out;
  private final PrintWriter err;
  private boolean watched;
  private boolean resultsWatched;

  /** Creates one on these streams, which shows no progress bars. */
  public Terminal(InputStream in, OutputStream out, OutputStream err) {
    this.in = in;
    this.out = new BufferedOutputStream(out, 1 << 16);
    this.err = new PrintWriter(err, true, UTF_8);
  }

  /** Returns this process's streams. Unlike {@code System.out}, they report a failed write. */
  public static Terminal system() {
    Terminal terminal =
        new Terminal(System.in, new FileOutputStream(FileDescriptor.out), System.err);
    // Java cannot tell which streams are terminals, so the launcher does.
    String terminals = System.getProperty("sediment.terminals", "");
    terminal.watched = terminals.contains("err");
    terminal.resultsWatched = terminals.contains("out");
    return terminal;
  }

  /** Returns standard input. */
  public InputStream in() {
    return in;
  }

  /** Returns standard output, buffered until {@link #flush}. */
  public OutputStream out() {
    return out;
  }

  /** Returns standard output for help texts. */
  public PrintWriter outWriter() {
    return new PrintWriter(out, true, UTF_8);
  }

  /** Returns standard error for help texts and traces. */
  public PrintWriter errWriter() {
    return err;
  }

  /** Writes one line of JSON to standard output. */
  public void printJson(byte[] json) throws IOException {
    out.write(json);
    out.write('\n');
  }

  /** Writes one line of a result for people, at once. */
  public void print(String line) throws IOException {
    out.write((printable(line) + "\n").getBytes(UTF_8));
    out.flush();
  }

  /** Writes one line to standard error. */
  public void note(String line) {
    err.println(printable(line));
  }

  /** Writes out what standard output has buffered. */
  public void flush() throws IOException {
    out.flush();
  }

  /** Shows that work of unknown size goes on, if a person is watching. */
  public ProgressLine progress(String activity) {
    return progress(activity, -1);
  }

  /** Shows how much of {@code total} is done, if a person is watching. */
  public ProgressLine progress(String activity, long total) {
    return watched ? ProgressLine.shown(activity, total, err) : ProgressLine.hidden();
  }

  /** Shows progress unless results go to the terminal too, where it would garble them. */
  public ProgressLine progressBesideResults(String activity) {
    return resultsWatched ? ProgressLine.hidden() : progress(activity);
  }

  /** Computes something, and shows meanwhile that work goes on. */
  public <T> T during(String activity, Supplier<T> work) {
    ProgressLine progress = progress(activity);
    try (progress) {
      return work.get();
    }
  }

  /** Does something, and shows meanwhile that work goes on. */
  public void perform(String activity, Runnable work) {
    ProgressLine progress = progress(activity);
    try (progress) {
      work.run();
    }
  }

  /** Users' text must not break the line or steer the terminal. */
  private static String printable(String line) {
    return CONTROL.matcher(line).replaceAll(" ");
  }
}

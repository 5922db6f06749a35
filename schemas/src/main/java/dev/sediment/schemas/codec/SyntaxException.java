package dev.sediment.schemas.codec;

/** Bytes that are not UTF-8 or not JSON, with the place at which that showed. */
public final class SyntaxException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final String reason;
  private final int linesBefore;

  /** The message is for a record, where a byte's offset is the only place that there is. */
  SyntaxException(String message, String reason, byte[] text, long offset) {
    super(message);
    this.reason = reason;
    int lines = 0;
    for (int i = 0; i < Math.min(offset, text.length); i++) {
      if (text[i] == '\r' || (text[i] == '\n' && (i == 0 || text[i - 1] != '\r'))) {
        lines++;
      }
    }
    linesBefore = lines;
  }

  SyntaxException(String message, byte[] text, long offset) {
    this(message, message, text, offset);
  }

  /** Returns the message without an offset, to follow a file's name and line. */
  public String reason() {
    return reason;
  }

  /** Returns how many line ends precede the fault. */
  public int linesBefore() {
    return linesBefore;
  }
}

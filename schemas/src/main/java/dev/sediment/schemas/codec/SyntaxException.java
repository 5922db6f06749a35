package dev.sediment.schemas.codec;

/** Bytes that are not UTF-8 or not JSON, with the place at which that showed. */
final class SyntaxException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final int linesBefore;

  SyntaxException(String message, byte[] text, long offset) {
    super(message);
    int lines = 0;
    for (int i = 0; i < Math.min(offset, text.length); i++) {
      if (text[i] == '\r' || (text[i] == '\n' && (i == 0 || text[i - 1] != '\r'))) {
        lines++;
      }
    }
    linesBefore = lines;
  }

  /** Returns how many line ends precede the fault. */
  int linesBefore() {
    return linesBefore;
  }
}

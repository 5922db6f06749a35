package dev.sediment.benchmarks.harness;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;

/** What a figure counts. Samples are in seconds, bytes or things a second. */
public enum Unit {
  PER_SECOND,
  SECONDS,
  BYTES;

  /** Returns how many times better the first value is than the second. */
  double advantage(double value, double other) {
    return this == PER_SECOND ? value / other : other / value;
  }

  String format(double value) {
    return range(value, value, value);
  }

  /** Writes a range in the multiple of the unit that suits its middle. */
  String range(double min, double middle, double max) {
    Multiple multiple = multipleFor(middle);
    String upper = min == max ? "" : "–" + digits(max / multiple.size());
    return digits(min / multiple.size()) + upper + multiple.suffix();
  }

  /** Writes three significant digits. */
  static String digits(double value) {
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3));
    return new DecimalFormat("#,##0.######", DecimalFormatSymbols.getInstance(Locale.ROOT))
        .format(rounded);
  }

  private record Multiple(double size, String suffix) {}

  private Multiple multipleFor(double value) {
    if (this == PER_SECOND) {
      return new Multiple(1, "/s");
    } else if (this == BYTES) {
      return new Multiple(1e6, " MB");
    } else if (value < 1e-6) {
      return new Multiple(1e-9, " ns");
    } else if (value < 1e-3) {
      return new Multiple(1e-6, " µs");
    }
    return value < 1 ? new Multiple(1e-3, " ms") : new Multiple(1, " s");
  }
}

package dev.sediment.query.cypher.internal.function;

import static dev.sediment.query.cypher.internal.value.StaticType.ANY;
import static dev.sediment.query.cypher.internal.value.StaticType.DURATION;
import static dev.sediment.query.cypher.internal.value.StaticType.FLOAT;
import static dev.sediment.query.cypher.internal.value.StaticType.INTEGER;
import static dev.sediment.query.cypher.internal.value.StaticType.LIST;
import static dev.sediment.query.cypher.internal.value.StaticType.NUMBER;

import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.cypher.internal.value.StaticType;
import dev.sediment.query.cypher.internal.value.ValueFaults;
import java.util.Arrays;
import java.util.Optional;

/** The aggregate functions, which compute one value from many rows. All of them skip nulls. */
public enum AggregateFunction {
  COUNT("count", INTEGER, ANY),
  SUM("sum", NUMBER.or(DURATION), NUMBER.or(DURATION)),
  AVG("avg", FLOAT.or(DURATION), NUMBER.or(DURATION)),
  MIN("min", ANY, ANY),
  MAX("max", ANY, ANY),
  COLLECT("collect", LIST, ANY),
  SAMPLE_DEVIATION("stDev", FLOAT, NUMBER),
  POPULATION_DEVIATION("stDevP", FLOAT, NUMBER),
  CONTINUOUS_PERCENTILE("percentileCont", FLOAT, NUMBER),
  DISCRETE_PERCENTILE("percentileDisc", NUMBER, NUMBER);

  private final String spelling;

  @SuppressWarnings("ImmutableEnumChecker") // It is a record of two numbers.
  private final StaticType result;

  @SuppressWarnings("ImmutableEnumChecker")
  private final StaticType takes;

  AggregateFunction(String spelling, StaticType result, StaticType takes) {
    this.spelling = spelling;
    this.result = result;
    this.takes = takes;
  }

  /** Finds one by its name, in any letter case. */
  public static Optional<AggregateFunction> find(String name) {
    return Arrays.stream(values()).filter(each -> each.spelling.equalsIgnoreCase(name)).findAny();
  }

  public StaticType result() {
    return result;
  }

  /** Returns the type of each of its arguments. */
  public StaticType takes() {
    return takes;
  }

  public int arguments() {
    return this == CONTINUOUS_PERCENTILE || this == DISCRETE_PERCENTILE ? 2 : 1;
  }

  /** Starts a group, which adds what it keeps to an account. */
  public Accumulator start(Account account) {
    return switch (this) {
      case COUNT -> new Accumulator.Count();
      case SUM, AVG -> new Accumulator.Sum(this);
      case MIN, MAX -> new Accumulator.Extreme(this, account);
      case COLLECT -> new Accumulator.Collect(account);
      case SAMPLE_DEVIATION, POPULATION_DEVIATION -> new Accumulator.Deviation(this);
      case CONTINUOUS_PERCENTILE, DISCRETE_PERCENTILE -> new Accumulator.Percentile(this, account);
    };
  }

  void check(Object value) {
    if (!takes.includes(value)) {
      throw ValueFaults.wrongType(this + "()", takes, value);
    }
  }

  @Override
  public String toString() {
    return spelling;
  }
}

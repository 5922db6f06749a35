package dev.sediment.query.gremlin.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm.Call;
import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm.Chain;
import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm.ClassName;
import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm.Condition;
import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm.Strategy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.tinkerpop.gremlin.structure.io.binary.DataType;
import org.apache.tinkerpop.gremlin.structure.io.binary.GraphBinaryWriter;
import org.jspecify.annotations.Nullable;

/**
 * A request in GraphBinary 1: a version byte, a UUID, the operation, the processor and a map of
 * arguments. A value is a type's code, a flag for null, and its content, with big-endian numbers.
 */
final class GraphBinaryRequest extends WireRequest {
  private static final int LONGEST_HEADING_TEXT = 256;

  private final ByteBuffer message;
  private ByteBuffer in;
  private Meter meter = GraphBinaryRequest::requireShort;
  private int depth;
  private int inElements;

  GraphBinaryRequest(byte[] bytes, int start) {
    super(WireFormat.GRAPHBINARY);
    message = ByteBuffer.wrap(bytes).position(start);
    in = message.duplicate();
    try {
      readHeading();
    } catch (IllegalArgumentException | BufferUnderflowException reportedWithTheArguments) {
      operation = "";
    }
  }

  @Override
  public Map<?, ?> arguments(Meter costs) {
    in = message.duplicate();
    meter = costs;
    try {
      readHeading();
      Map<?, ?> arguments = map();
      if (in.hasRemaining()) {
        throw new IllegalArgumentException("it has extra bytes after its arguments");
      }
      return arguments;
    } catch (BufferUnderflowException e) {
      throw new IllegalArgumentException("it ends in the middle of a value", e);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("a date is not valid: " + e.getMessage(), e);
    }
  }

  private static void requireShort(long bytes) {
    if (bytes > LONGEST_HEADING_TEXT) {
      throw new IllegalArgumentException("its header is too long");
    }
  }

  private void readHeading() {
    if (in.get() != GraphBinaryWriter.VERSION_BYTE) {
      throw new IllegalArgumentException("it is not version 1 of GraphBinary");
    }
    id = uuid();
    operation = text();
    processor = text();
  }

  private @Nullable Object value() {
    int code = Byte.toUnsignedInt(in.get());
    DataType type = DataType.get(code);
    if (type == null || type == DataType.CUSTOM) {
      throw WireValues.unsupported("0x" + Integer.toHexString(code));
    }
    meter.charge(WireValues.VALUE_BYTES);
    if (++depth > WireValues.DEEPEST) {
      throw WireValues.tooDeep();
    }
    Object value = (in.get() & 1) == 1 ? null : content(type);
    depth--;
    return value;
  }

  private @Nullable Object content(DataType type) {
    return switch (type) {
      case BOOLEAN -> in.get() != 0;
      case BYTE -> in.get();
      case SHORT -> in.getShort();
      case INT -> in.getInt();
      case LONG -> in.getLong();
      case FLOAT -> in.getFloat();
      case DOUBLE -> in.getDouble();
      case BIGINTEGER -> bigInteger();
      case BIGDECIMAL -> bigDecimal();
      case STRING -> text();
      case UUID -> uuid();
      case DATE, TIMESTAMP -> WireValues.date(in.getLong());
      case OFFSETDATETIME -> dateTime();
      case LIST -> list();
      case SET -> set();
      case MAP -> map();
      case VERTEX -> vertex();
      case EDGE -> edge();
      case VERTEXPROPERTY, PROPERTY -> skipProperty(type);
      case BINDING -> binding();
      case BYTECODE -> bytecode();
      case P, TEXTP -> new Condition(call(), type == DataType.TEXTP);
      case CLASS -> ClassName.of(text());
      case TRAVERSALSTRATEGY -> new Strategy(ClassName.of(text()), map());
      case LAMBDA -> throw WireValues.lambda();
      default -> constant(type);
    };
  }

  /** Each item takes at least a byte, so a count beyond the bytes that are left is false. */
  private int count() {
    int count = in.getInt();
    if (count < 0 || count > in.remaining()) {
      throw new IllegalArgumentException("it declares a length of " + count + ", but ends sooner");
    }
    return count;
  }

  private ByteBuffer bytes() {
    int length = count();
    meter.charge(4L * length);
    ByteBuffer bytes = in.slice(in.position(), length);
    in.position(in.position() + length);
    return bytes;
  }

  private String text() {
    try {
      return UTF_8.newDecoder().decode(bytes()).toString();
    } catch (CharacterCodingException e) {
      throw new IllegalArgumentException("a string is not valid UTF-8", e);
    }
  }

  private UUID uuid() {
    return new UUID(in.getLong(), in.getLong());
  }

  private BigInteger bigInteger() {
    ByteBuffer bytes = bytes();
    // A byte holds more than two digits.
    if (bytes.remaining() > WireValues.MOST_DIGITS / 2) {
      throw WireValues.tooLong();
    }
    return new BigInteger(bytes.array(), bytes.arrayOffset(), bytes.remaining());
  }

  private BigDecimal bigDecimal() {
    int scale = in.getInt();
    return new BigDecimal(bigInteger(), scale);
  }

  private OffsetDateTime dateTime() {
    return OffsetDateTime.of(
        LocalDate.of(in.getInt(), in.get(), in.get()),
        LocalTime.ofNanoOfDay(in.getLong()),
        ZoneOffset.ofTotalSeconds(in.getInt()));
  }

  private List<@Nullable Object> list() {
    List<@Nullable Object> items = new ArrayList<>();
    for (int left = count(); left > 0; left--) {
      items.add(value());
    }
    return items;
  }

  private Object set() {
    LinkedHashSet<@Nullable Object> items = new LinkedHashSet<>();
    for (int left = count(); left > 0; left--) {
      items.add(value());
    }
    return items;
  }

  private Map<?, ?> map() {
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    for (int left = count(); left > 0; left--) {
      map.put(value(), value());
    }
    return map;
  }

  private Object vertex() {
    Object vertexId = labelledId();
    skipProperties();
    return WireValues.vertex(vertexId);
  }

  private Object edge() {
    Object edgeId = labelledId();
    Object to = labelledId();
    Object from = labelledId();
    value(); // Its parent.
    skipProperties();
    return WireValues.edge(edgeId, from, to);
  }

  /** Reads an id and a label. The graph knows the label. */
  private @Nullable Object labelledId() {
    Object elementId = value();
    text();
    return elementId;
  }

  /** An element that a driver sends back may have the properties that it came with. */
  private void skipProperties() {
    inElements++;
    value();
    inElements--;
  }

  private @Nullable Object skipProperty(DataType type) {
    if (inElements == 0) {
      throw WireValues.unsupported(type);
    } else if (type == DataType.VERTEXPROPERTY) {
      labelledId();
      value();
    } else {
      text();
    }
    value();
    value();
    return null;
  }

  private @Nullable Object binding() {
    text(); // Its name, which only helps a server that caches scripts.
    return value();
  }

  private Chain bytecode() {
    List<Call> steps = calls();
    return new Chain(calls(), steps);
  }

  private List<Call> calls() {
    List<Call> calls = new ArrayList<>();
    for (int left = count(); left > 0; left--) {
      calls.add(call());
    }
    return calls;
  }

  private Call call() {
    meter.charge(WireValues.VALUE_BYTES);
    return new Call(text(), list());
  }

  private Enum<?> constant(DataType type) {
    Class<? extends Enum<?>> constants = WireValues.enumNamed(type.name());
    if (constants == null) {
      throw WireValues.unsupported(type);
    }
    return WireValues.constant(constants, value());
  }
}

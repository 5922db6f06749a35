package dev.sediment.query.gremlin.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm;
import dev.sediment.query.gremlin.internal.bytecode.BytecodeText;
import dev.sediment.query.internal.limits.QueryFailure;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import org.apache.tinkerpop.gremlin.process.traversal.Order;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.decoration.SubgraphStrategy;
import org.apache.tinkerpop.gremlin.structure.util.empty.EmptyGraph;
import org.apache.tinkerpop.gremlin.util.message.RequestMessage;
import org.apache.tinkerpop.gremlin.util.ser.Serializers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class WireRequestTest {
  private static boolean loaded;

  static final class NeverLoaded {
    static {
      loaded = true;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "09 00 7fffffff, declares a length",
    "0a 00 7fffffff, declares a length",
    "03 00 7fffffff, declares a length",
    "03 00 ffffffff, declares a length",
    "23 00 7fffffff, declares a length",
    "15 00 00000001 00000001 56 7fffffff, declares a length",
    "2a 00 00000001 fe01 7fffffffffffffff, BULKSET",
    "10 00, GRAPH",
    "00 00, 0x0",
    "03 00 00000001 ff, not valid UTF-8",
    "20 00 03 00 00000001 78, no T.x",
    "01 00 00, ends in the middle",
    "fe 01 00, extra bytes"
  })
  void aFalseValueIsNamedAndAllocatesNothing(String value, String cause) {
    WireRequest request = binary(value);
    assertThat(request.id()).isEqualTo(new UUID(0, 0));
    assertThatThrownBy(() -> request.arguments(bytes -> assertThat(bytes).isLessThan(100)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void nestingAndLongNumbersAreRefused() {
    assertThatThrownBy(
            () -> binary("09 00 00000001".repeat(100_000) + "fe01").arguments(bytes -> {}))
        .hasMessageContaining("nested too deeply");
    assertThatThrownBy(() -> binary("23 00 00010000" + "7f".repeat(65536)).arguments(bytes -> {}))
        .hasMessageContaining("10000 digits");
  }

  @Test
  void aClassIsOnlyAName() {
    byte[] name = NeverLoaded.class.getName().getBytes(UTF_8);
    String value = "06 00 %08x".formatted(name.length) + HexFormat.of().formatHex(name);

    assertThat(binary(value).arguments(bytes -> {}).get("x"))
        .isEqualTo(new BytecodeTerm.ClassName("WireRequestTest$NeverLoaded"));
    assertThat(loaded).isFalse();
  }

  @ParameterizedTest
  @EnumSource(names = {"GRAPHBINARY_V1", "GRAPHSON_V3"})
  void aDamagedMessageIsReadOrRefusedWithAReason(Serializers format) throws Exception {
    long seed = Long.getLong("sediment.seed", System.nanoTime());
    System.out.println("WireRequestTest seed " + seed);
    Random random = new Random(seed);
    var traversal =
        EmptyGraph.instance()
            .traversal()
            .withStrategies(SubgraphStrategy.build().vertices(__.hasLabel("a")).create())
            .V(WireValues.vertex(1), WireValues.edge("e", 1, 2), new UUID(1, 2))
            .has("k", P.within(1L, 2.5).or(P.gt(new BigDecimal("1.5"))))
            .constant(
                Map.of("a", List.of(Set.of(true), OffsetDateTime.parse("2024-01-02T03:04:05Z"))))
            .order()
            .by(Order.desc);
    byte[] whole =
        ByteBufUtil.getBytes(
            format
                .simpleInstance()
                .serializeRequestAsBinary(
                    RequestMessage.build("bytecode")
                        .addArg("gremlin", traversal.asAdmin().getBytecode())
                        .create(),
                    new UnpooledByteBufAllocator(false)));
    int refused = 0;
    for (int i = 0; i < 5000; i++) {
      byte[] damaged =
          Arrays.copyOf(whole, i % 10 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
      damaged[random.nextInt(damaged.length)] =
          random.nextBoolean() ? whole[random.nextInt(whole.length)] : (byte) random.nextInt();
      WireRequest request = WireRequest.of(damaged);
      try {
        if (request.arguments(bytes -> {}).get("gremlin") instanceof BytecodeTerm.Chain chain) {
          assertThat(new BytecodeText(chain).script().text()).matches("g[\\w.,:()]+");
        }
      } catch (IllegalArgumentException | QueryFailure e) {
        assertThat(e.getMessage()).isNotBlank();
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 4999);
  }

  /** Returns a request whose one argument, x, has these bytes. */
  private static WireRequest binary(String value) {
    String hex =
        HexFormat.of().formatHex(" application/vnd.graphbinary-v1.0".getBytes(UTF_8))
            + ("81" + "00".repeat(16) + "00000004 6576616c 00000000")
            + ("00000001 03 00 00000001 78" + value);
    return WireRequest.of(HexFormat.of().parseHex(hex.replace(" ", "")));
  }
}

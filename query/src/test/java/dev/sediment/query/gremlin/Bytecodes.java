package dev.sediment.query.gremlin;

import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm;
import dev.sediment.query.gremlin.internal.bytecode.BytecodeText;
import dev.sediment.query.gremlin.internal.parse.QueryScript;
import dev.sediment.query.gremlin.internal.wire.WireRequest;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinQueryParser;
import org.apache.tinkerpop.gremlin.process.traversal.Bytecode;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.util.MessageSerializer;
import org.apache.tinkerpop.gremlin.util.message.RequestMessage;
import org.apache.tinkerpop.gremlin.util.ser.GraphBinaryMessageSerializerV1;
import org.apache.tinkerpop.gremlin.util.ser.GraphSONMessageSerializerV3;
import org.apache.tinkerpop.gremlin.util.ser.SerializationException;

/** Takes a traversal the way that it goes from the Java driver to the engine. */
final class Bytecodes {
  private static final List<MessageSerializer<?>> SERIALIZERS =
      List.of(new GraphBinaryMessageSerializerV1(), new GraphSONMessageSerializerV3());

  private Bytecodes() {}

  /**
   * Returns the scripts that the server makes of this text's bytecode. The text picks one format,
   * except in a soak run, which takes both.
   */
  static List<QueryScript> scripts(String gremlin) {
    Bytecode bytecode =
        ((Traversal<?, ?>) GremlinQueryParser.parse(gremlin)).asAdmin().getBytecode();
    RequestMessage request = RequestMessage.build("bytecode").addArg("gremlin", bytecode).create();
    List<MessageSerializer<?>> formats =
        Boolean.getBoolean("sediment.soak")
            ? SERIALIZERS
            : List.of(SERIALIZERS.get(gremlin.length() % 2));
    return formats.stream().map(serializer -> script(request, serializer)).toList();
  }

  private static QueryScript script(RequestMessage request, MessageSerializer<?> serializer) {
    try {
      byte[] message =
          ByteBufUtil.getBytes(
              serializer.serializeRequestAsBinary(request, new UnpooledByteBufAllocator(false)));
      Object traversal = WireRequest.of(message).arguments(bytes -> {}).get("gremlin");
      return new BytecodeText((BytecodeTerm.Chain) traversal).script();
    } catch (SerializationException e) {
      throw new UncheckedIOException(e);
    }
  }
}

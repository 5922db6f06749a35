package dev.sediment.query.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;

/** Speaks WebSocket over a plain socket, so that a test decides every frame, and when to read. */
final class DriverSocket implements AutoCloseable {
  static final int FINAL = 0x80;
  static final int TEXT = 1;
  static final int BINARY = 2;
  static final int CLOSE = 8;
  static final int PING = 9;
  static final int PONG = 10;

  @SuppressWarnings("ArrayRecordComponent") // Frames are never compared.
  record Received(int start, byte[] payload) {}

  private final Socket socket = new Socket();
  private final DataInputStream in;

  /** The status line and the headers of the answer to the upgrade. */
  final String handshake;

  DriverSocket(int port) throws IOException {
    this(port, Map.of());
  }

  DriverSocket(int port, Map<String, String> more) throws IOException {
    socket.setReceiveBufferSize(64 << 10);
    socket.setSoTimeout(120_000);
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    Map<String, String> headers =
        new HashMap<>(
            Map.of(
                "Host", "127.0.0.1:" + port,
                "Connection", "Upgrade",
                "Upgrade", "websocket",
                "Sec-WebSocket-Version", "13",
                "Sec-WebSocket-Key", "AAAAAAAAAAAAAAAAAAAAAA=="));
    headers.putAll(more);
    StringBuilder request = new StringBuilder("GET /gremlin HTTP/1.1\r\n");
    headers.forEach((name, value) -> request.append(name + ": " + value + "\r\n"));
    socket.getOutputStream().write((request + "\r\n").getBytes(UTF_8));
    in = new DataInputStream(socket.getInputStream());
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n") < 0) {
      head.append((char) in.readUnsignedByte());
    }
    handshake = head.toString();
  }

  int upgradeStatus() {
    return Integer.parseInt(handshake.substring(9, 12));
  }

  /** Sends a request in GraphSON, and returns its id. */
  String request(String operation, Map<String, Object> arguments) throws IOException {
    String id = UUID.randomUUID().toString();
    ObjectNode request = Client.JSON.createObjectNode().put("requestId", id).put("op", operation);
    send(FINAL | TEXT, request.putPOJO("args", arguments).toString().getBytes(UTF_8));
    return id;
  }

  String eval(String gremlin) throws IOException {
    return request("eval", Map.of("gremlin", gremlin));
  }

  /** Sends one frame, with a mask of zeros. */
  void send(int start, byte[] payload) throws IOException {
    ByteBuffer frame = ByteBuffer.allocate(14 + payload.length).put((byte) start);
    if (payload.length < 126) {
      frame.put((byte) (0x80 | payload.length));
    } else if (payload.length < 65536) {
      frame.put((byte) (0x80 | 126)).putShort((short) payload.length);
    } else {
      frame.put((byte) (0x80 | 127)).putLong(payload.length);
    }
    frame.putInt(0).put(payload);
    socket.getOutputStream().write(frame.array(), 0, frame.position());
  }

  Received receive() throws IOException {
    int start = in.readUnsignedByte();
    int length = in.readUnsignedByte();
    byte[] payload =
        new byte
            [length == 127 ? (int) in.readLong() : length == 126 ? in.readUnsignedShort() : length];
    in.readFully(payload);
    return new Received(start, payload);
  }

  JsonNode response() throws IOException {
    return Client.JSON.readTree(receive().payload());
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}

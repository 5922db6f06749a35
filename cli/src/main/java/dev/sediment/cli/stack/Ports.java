package dev.sediment.cli.stack;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** TCP ports on loopback. */
public final class Ports {
  /** The only address that the stack listens on. */
  public static final String LOOPBACK = "127.0.0.1";

  // Below the range from which systems take the ports of outgoing connections, so that no client
  // gets one of these before its server has started, or while that is down.
  private static final int FIRST = 12_000;
  private static final int END = 32_000;
  private static final int BLOCK = 50;

  // A port stays free for a while after it was handed out, so another process could choose it too.
  // Each process therefore takes its ports from blocks of its own, whose first port it keeps bound.
  private static final List<Socket> CLAIMS = new ArrayList<>();
  private static final Deque<Integer> UNUSED = new ArrayDeque<>();

  private Ports() {}

  /** Returns a port that is free now, and that no other call has got, in any running process. */
  public static synchronized int free() {
    for (int attempt = 0; attempt < 1000; attempt++) {
      Integer port = UNUSED.poll();
      if (port == null) {
        claim(FIRST + BLOCK * ThreadLocalRandom.current().nextInt((END - FIRST) / BLOCK));
      } else if (isFree(port)) {
        return port;
      }
    }
    throw new StackException("Found no free port on " + LOOPBACK);
  }

  /** Returns whether a server could listen on the port now. */
  public static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      return true;
    } catch (IOException taken) {
      return false;
    }
  }

  static boolean accepts(int port) {
    try (Socket socket = new Socket()) {
      socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 1000);
      return true;
    } catch (IOException refused) {
      return false;
    }
  }

  /** Makes the block that starts at a port this process's, unless that port is taken. */
  private static void claim(int first) {
    Socket socket = new Socket();
    try {
      socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), first));
    } catch (IOException taken) {
      try {
        socket.close();
      } catch (IOException e) {
        throw new StackException("Cannot close a socket", e);
      }
      return;
    }
    CLAIMS.add(socket);
    IntStream.range(first + 1, first + BLOCK).forEach(UNUSED::add);
  }
}

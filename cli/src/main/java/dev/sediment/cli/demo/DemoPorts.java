package dev.sediment.cli.demo;

import dev.sediment.cli.stack.Ports;
import dev.sediment.cli.terminal.CommandException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The ports that a user asked for. 0 stands for any free one.
 *
 * @param query the query API's
 * @param kafka the broker's, or null for the usual one if it is free
 * @param connect the worker's, likewise
 */
public record DemoPorts(int query, @Nullable Integer kafka, @Nullable Integer connect) {
  private static final int USUAL_KAFKA = 9092;
  private static final int USUAL_CONNECT = 8083;

  record Chosen(int query, int kafka, int connect) {}

  /** Returns three different ports that are free now. */
  Chosen choose() {
    Set<Integer> taken = new HashSet<>();
    int queryPort = require("--port", query, taken);
    int kafkaPort = kafka == null ? 0 : require("--kafka-port", kafka, taken);
    int connectPort = connect == null ? 0 : require("--connect-port", connect, taken);
    return new Chosen(
        queryPort,
        kafka == null ? prefer(USUAL_KAFKA, taken) : kafkaPort,
        connect == null ? prefer(USUAL_CONNECT, taken) : connectPort);
  }

  private static int prefer(int port, Set<Integer> taken) {
    return Ports.isFree(port) && taken.add(port) ? port : Ports.free();
  }

  private static int require(String option, int port, Set<Integer> taken) {
    if (port == 0) {
      return Ports.free();
    } else if (port < 0 || port > 65535) {
      throw new CommandException(option + " must be from 0 to 65535, not " + port);
    } else if (!taken.add(port)) {
      throw new CommandException("port " + port + " is given twice; choose another " + option);
    } else if (!Ports.isFree(port)) {
      throw new CommandException("port " + port + " is in use; choose another with " + option);
    }
    return port;
  }
}

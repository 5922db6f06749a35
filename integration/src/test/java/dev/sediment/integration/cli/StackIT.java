package dev.sediment.integration.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.cli.stack.Worker;
import dev.sediment.integration.support.SharedBroker;
import org.junit.jupiter.api.Test;

class StackIT {
  @Test
  void aWorkerJoinsTheBroker() {
    Worker worker = SharedBroker.worker();
    assertThat(worker.rest().send("GET", "/", null).json().get("version").asText())
        .isEqualTo("4.4.0");
    assertThat(SharedBroker.send(SharedBroker.newTopic("stack", 1), "k", "v").offset()).isZero();
  }
}

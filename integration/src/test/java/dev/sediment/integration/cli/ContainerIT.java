package dev.sediment.integration.cli;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/** The end-to-end scenario on the broker image of docker-compose.yml, where Docker runs. */
class ContainerIT {
  @Test
  void airRoutesOnTheOfficialImage() throws Exception {
    assumeTrue(dockerRuns(), "there is no Docker engine");
    try (KafkaContainer kafka = new KafkaContainer("apache/kafka:4.4.0")) {
      kafka.start();
      AirRoutesScenario.run(kafka.getBootstrapServers());
    }
  }

  /** Asks only an engine that this machine has been set up with. */
  private static boolean dockerRuns() {
    List<Path> sockets =
        List.of(
            Path.of("/var/run/docker.sock"),
            Path.of(System.getProperty("user.home"), ".docker/run/docker.sock"));
    return (System.getenv("DOCKER_HOST") != null || sockets.stream().anyMatch(Files::exists))
        && DockerClientFactory.instance().isDockerAvailable();
  }
}

package dev.sediment.benchmarks.kafka;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import dev.sediment.benchmarks.sink.PeerConnector;
import dev.sediment.schemas.EventDecoder;
import dev.sediment.storage.model.Change;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import org.rocksdb.RocksDB;

/** Lays out the peer sinks as a Connect plugin, from the jars on this JVM's class path. */
final class PeerPlugin {
  private static final List<Class<?>> ONE_FROM_EACH_JAR =
      List.of(
          PeerConnector.class,
          RocksDB.class,
          EventDecoder.class,
          Change.class,
          JsonParser.class,
          JsonValue.class,
          JsonNode.class);

  private PeerPlugin() {}

  /** Returns the folder, which is then ready for {@code plugin.path}. */
  static Path install(Path folder) {
    try {
      Path plugin = Files.createDirectories(folder.resolve("peers"));
      for (Class<?> member : ONE_FROM_EACH_JAR) {
        String location = member.getProtectionDomain().getCodeSource().getLocation().toString();
        Path source = Path.of(URI.create(location));
        Path jar = plugin.resolve(member.getSimpleName() + ".jar");
        if (Files.isRegularFile(source)) {
          Files.copy(source, jar);
        } else {
          pack(source, jar);
        }
      }
      return folder;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** An IDE puts folders of classes on the class path. */
  private static void pack(Path classes, Path jar) throws IOException {
    String[] arguments = {"--create", "--file", jar.toString(), "-C", classes.toString(), "."};
    if (ToolProvider.findFirst("jar").orElseThrow().run(System.err, System.err, arguments) != 0) {
      throw new IOException("Cannot pack " + classes);
    }
  }
}

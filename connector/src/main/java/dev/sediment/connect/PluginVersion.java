package dev.sediment.connect;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/** The version that the build wrote into the jar. */
final class PluginVersion {
  static final String VALUE = read();

  private PluginVersion() {}

  private static String read() {
    String resource = "/META-INF/maven/dev.sediment/sediment-connector/pom.properties";
    Properties properties = new Properties();
    try (InputStream in = PluginVersion.class.getResourceAsStream(resource)) {
      if (in != null) {
        properties.load(in);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return properties.getProperty("version", "unknown");
  }
}

package dev.sediment.cli.samples;

import dev.sediment.cli.terminal.CommandException;
import dev.sediment.schemas.codec.JsonValues;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.schemas.codec.PlainText;
import dev.sediment.schemas.codec.TextInput;
import dev.sediment.schemas.codec.Utf8;
import dev.sediment.storage.model.Limits;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/**
 * A connector's settings in any of the forms that Connect takes: a properties file, the body of
 * {@code POST /connectors}, or the body of {@code PUT /connectors/NAME/config}.
 */
public final class ConnectorFile {
  private ConnectorFile() {}

  /** Reads the settings. The file's content, not its name, tells the form. */
  public static Map<String, String> read(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new CommandException(file + ": this is a folder, not a file of settings");
    }
    try (InputStream raw = Files.newInputStream(file)) {
      byte[] utf8 = TextInput.asUtf8(raw).readNBytes(Limits.RECORD_BYTES);
      String text = Utf8.decode(utf8);
      Map<String, String> settings = new TreeMap<>();
      (text.stripLeading().startsWith("{") ? json(utf8) : properties(text))
          .forEach(
              (key, value) -> {
                if (value != null) {
                  settings.put(key.toString(), PlainText.of(key.toString(), value));
                }
              });
      return settings;
    } catch (IllegalArgumentException | CharConversionException e) {
      throw new CommandException(file + ": " + Messages.of(e), e);
    }
  }

  private static Map<?, ?> json(byte[] utf8) {
    Map<?, ?> object = JsonValues.read(utf8) instanceof Map<?, ?> map ? map : Map.of();
    return object.get("config") instanceof Map<?, ?> config ? config : object;
  }

  private static Map<?, ?> properties(String text) throws IOException {
    Properties properties = new Properties();
    properties.load(new StringReader(text));
    // Any text loads as properties, JSON behind a comment or in a code fence too.
    if (properties.stringPropertyNames().stream().anyMatch(key -> key.matches("[{\\[\"].*"))) {
      throw new IllegalArgumentException("not valid JSON: settings must begin with {");
    }
    return properties;
  }
}

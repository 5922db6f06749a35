package dev.sediment.cli.samples;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.schemas.codec.JsonValues;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.schemas.codec.PlainText;
import dev.sediment.schemas.codec.SyntaxException;
import dev.sediment.schemas.codec.TextInput;
import dev.sediment.storage.model.Limits;
import java.io.ByteArrayInputStream;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A connector's settings in any of the forms that Connect takes: a properties file, the body of
 * {@code POST /connectors}, or the body of {@code PUT /connectors/NAME/config}. The file's content,
 * not its name, tells the form. A Kafka client's settings are read in the same way.
 */
public final class ConnectorFile {
  private final Path file;
  private final Map<String, String> settings = new TreeMap<>();
  private final Map<String, Integer> lines = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<String> workerWarnings = new ArrayList<>();

  ConnectorFile(Path file) throws IOException {
    this.file = file;
    if (Files.isDirectory(file)) {
      throw new CommandException(file + ": this is a folder, not a file of settings");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] raw = in.readNBytes(Limits.RECORD_BYTES);
      byte[] text = TextInput.asUtf8(new ByteArrayInputStream(raw)).readAllBytes();
      if (new String(text, StandardCharsets.ISO_8859_1).stripLeading().startsWith("{")) {
        readJson(text);
      } else {
        readProperties(raw, text);
      }
    } catch (SyntaxException e) {
      throw new CommandException(at(e.linesBefore() + 1) + e.reason(), e);
    } catch (IllegalArgumentException | CharConversionException e) {
      throw new CommandException(file + ": " + Messages.of(e), e);
    }
  }

  /** Reads the settings, and drops any warnings. */
  public static Map<String, String> read(Path file) throws IOException {
    return new ConnectorFile(file).settings;
  }

  /** Reads settings that only this process uses, and warns of backslashes that are lost. */
  public static Map<String, String> read(Path file, Terminal terminal) throws IOException {
    ConnectorFile read = new ConnectorFile(file);
    read.warnings.forEach(terminal::note);
    return read.settings;
  }

  /** Returns the settings, and warns also of what a standalone worker would read differently. */
  Map<String, String> forWorker(Terminal terminal) {
    workerWarnings.forEach(terminal::note);
    warnings.forEach(terminal::note);
    return settings;
  }

  /** Returns the start of a message about a setting: the file, and the line if it has one. */
  String at(String setting) {
    Integer line = lines.get(setting);
    return line == null ? file + ": " : at(line);
  }

  private String at(int line) {
    return file + ", line " + line + ": ";
  }

  private void readJson(byte[] utf8) throws IOException {
    Map<?, ?> object = JsonValues.read(utf8) instanceof Map<?, ?> map ? map : Map.of();
    try (JsonParser parser = new JsonFactory().createParser(utf8)) {
      for (JsonToken token; (token = parser.nextToken()) != null; ) {
        if (token == JsonToken.FIELD_NAME) {
          lines.put(parser.currentName(), parser.currentTokenLocation().getLineNr());
        }
      }
    }
    (object.get("config") instanceof Map<?, ?> config ? config : object)
        .forEach(
            (key, value) -> {
              String name = key.toString();
              try {
                if (value != null) {
                  settings.put(name, PlainText.of(name, value));
                }
              } catch (IllegalArgumentException e) {
                throw new CommandException(at(name) + Messages.of(e), e);
              }
            });
  }

  private void readProperties(byte[] raw, byte[] text) throws IOException {
    if (raw.length != text.length) {
      workerWarnings.add(
          warning(
              1,
              "a standalone worker reads a properties file as ISO 8859-1, so it misreads one that has a byte-order mark or is in UTF-16; save it as plain ASCII"));
    }
    for (PropertyLine line : PropertyLine.split(text)) {
      try {
        Map.Entry<String, String> setting = line.parse();
        settings.put(setting.getKey(), setting.getValue());
        lines.put(setting.getKey(), line.number());
        line.encodingWarning(setting.getKey())
            .ifPresent(warning -> workerWarnings.add(warning(line.number(), warning)));
        if (line.losesBackslash()) {
          warnings.add(
              warning(
                  line.number(),
                  "a single backslash begins an escape and is lost; write each backslash twice"));
        }
      } catch (IllegalArgumentException e) {
        throw new CommandException(at(line.number()) + Messages.of(e), e);
      }
    }
  }

  private String warning(int line, String text) {
    return "Warning: " + at(line) + text;
  }
}

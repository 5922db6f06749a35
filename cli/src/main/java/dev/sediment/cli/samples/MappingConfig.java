package dev.sediment.cli.samples;

import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.connect.records.RecordDecoder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigException;

/**
 * A connector's configuration whose mappings have been checked.
 *
 * @param settings all that the file sets
 * @param decoder reads records as a connector with those settings does
 */
public record MappingConfig(Map<String, String> settings, RecordDecoder decoder) {
  /** Reads a file. Warnings, and each error in the mappings, go to standard error. */
  public static MappingConfig read(Path file, Terminal terminal) throws IOException {
    ConnectorFile source = new ConnectorFile(file);
    Map<String, String> settings = source.forWorker(terminal);
    if (settings.isEmpty()) {
      throw new CommandException(
          file + ": the configuration is empty; \"sediment suggest\" drafts one from samples");
    }
    Map<String, List<String>> errors = RecordDecoder.validate(settings);
    errors.forEach(
        (setting, all) -> all.forEach(error -> terminal.note(source.at(setting) + error)));
    if (!errors.isEmpty()) {
      throw new CommandException(file + ": the mappings are invalid; see the errors above");
    }
    if (!settings.getOrDefault("transforms", "").isBlank()) {
      terminal.note(
          "Transforms are not applied, so the samples must be the records after the transforms.");
    }
    try {
      return new MappingConfig(settings, new RecordDecoder(settings));
    } catch (ConfigException e) {
      throw new CommandException(file + ": " + e.getMessage(), e);
    }
  }
}

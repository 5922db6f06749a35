package dev.sediment.cli;

import dev.sediment.cli.demo.Demo;
import dev.sediment.cli.terminal.CommandException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Detects whether a folder on the command line is a local store or a shared location. Read as the
 * wrong kind, an intact store would appear to have lost all its files.
 */
final class StoreFolders {
  private StoreFolders() {}

  /** Returns the folder that an argument names, unless that plainly cannot be a local store. */
  static Path local(String argument) {
    if (LocationFlags.isUri(argument)) {
      throw new CommandException("this command takes the folder of a local store, not a URI");
    }
    Path folder = Path.of(argument);
    if (argument.isEmpty()) {
      throw new CommandException("the name of the store's folder is empty");
    } else if (Files.isRegularFile(folder)) {
      throw new CommandException(folder + " is a file, but a store is a folder");
    } else if (Demo.hasRunIn(folder)) {
      throw new CommandException(
          folder + " is a demo's folder; its store is " + folder.resolve("store"));
    } else if (isShared(folder)) {
      throw new CommandException(folder + " is a shared location, not a local store");
    }
    return folder;
  }

  static boolean isLocal(Path folder) {
    return hasSegments(folder, ".seg");
  }

  static boolean isShared(Path folder) {
    return hasSegments(folder, ".seg.lz4") && !isLocal(folder);
  }

  private static boolean hasSegments(Path folder, String suffix) {
    String[] names = folder.resolve("segments").toFile().list();
    return names != null && Arrays.stream(names).anyMatch(name -> name.endsWith(suffix));
  }
}

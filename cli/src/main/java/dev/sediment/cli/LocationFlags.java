package dev.sediment.cli;

import dev.sediment.cli.demo.Demo;
import dev.sediment.cli.terminal.CommandException;
import dev.sediment.s3.S3Location;
import dev.sediment.s3.S3Options;
import dev.sediment.storage.shared.SharedLocation;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for reaching a shared location, which mirror the connector's settings. */
final class LocationFlags {
  private static final Pattern LOCATION = Pattern.compile("(?i)(file|s3):|[a-z][a-z0-9+.-]+://");

  @Option(names = "--s3-endpoint", paramLabel = "URL", description = "An S3 service not Amazon's.")
  private @Nullable URI endpoint;

  @Option(names = "--s3-region", paramLabel = "NAME", description = "The bucket's region.")
  private @Nullable String region;

  @Option(names = "--s3-path-style", description = "Name the bucket in the path, not in the host.")
  private boolean pathStyle;

  /** Returns whether an argument is meant as a URI, not as a folder. */
  static boolean isUri(String argument) {
    return LOCATION.matcher(argument).lookingAt();
  }

  /** Returns the folder that an argument names, for a command that takes no URI there. */
  static Path folder(String argument) {
    if (isUri(argument)) {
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
    }
    return folder;
  }

  SharedLocation open(String argument) {
    URI uri = parse(argument);
    if ("s3".equalsIgnoreCase(uri.getScheme())) {
      S3Options options = S3Options.DEFAULTS.withEndpoint(endpoint).withRegion(region);
      return S3Location.open(
          uri, pathStyle ? options.withAddressing(S3Options.Addressing.PATH) : options);
    }
    if ("file".equalsIgnoreCase(uri.getScheme()) && !uri.isOpaque() && uri.getAuthority() == null) {
      return SharedLocation.inFolder(Path.of(uri));
    }
    throw new CommandException("a shared location is file:///folder or s3://bucket/prefix");
  }

  private static URI parse(String argument) {
    try {
      return new URI(argument.replace(" ", "%20"));
    } catch (URISyntaxException e) {
      throw new CommandException("the shared location is not a URI: " + e.getReason(), e);
    }
  }
}

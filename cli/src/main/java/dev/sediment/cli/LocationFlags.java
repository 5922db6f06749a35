package dev.sediment.cli;

import dev.sediment.cli.terminal.CommandException;
import dev.sediment.s3.S3Location;
import dev.sediment.s3.S3Options;
import dev.sediment.storage.shared.SharedLocation;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Optional;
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

  /** Returns the folder that a path or a {@code file:} URI names. */
  static Optional<Path> folder(String argument) {
    if (!isUri(argument)) {
      return Optional.of(Path.of(argument));
    }
    URI uri = parse(argument);
    return "file".equalsIgnoreCase(uri.getScheme()) && !uri.isOpaque() && uri.getAuthority() == null
        ? Optional.of(Path.of(URI.create(uri.toASCIIString())))
        : Optional.empty();
  }

  SharedLocation open(String argument) {
    Optional<Path> folder = folder(argument);
    if (folder.isPresent() && !argument.isEmpty()) {
      return SharedLocation.inFolder(folder.get());
    }
    URI uri = parse(argument);
    if (!"s3".equalsIgnoreCase(uri.getScheme())) {
      throw new CommandException("a shared location is file:///folder or s3://bucket/prefix");
    }
    S3Options options = S3Options.DEFAULTS.withEndpoint(endpoint).withRegion(region);
    return S3Location.open(
        uri, pathStyle ? options.withAddressing(S3Options.Addressing.PATH) : options);
  }

  private static URI parse(String argument) {
    try {
      return new URI(argument.replace(" ", "%20"));
    } catch (URISyntaxException e) {
      throw new CommandException("the shared location is not a URI: " + e.getReason(), e);
    }
  }
}

package dev.sediment.cli;

import dev.sediment.cli.terminal.CommandException;
import dev.sediment.s3.S3Location;
import dev.sediment.s3.S3Options;
import dev.sediment.storage.shared.SharedLocation;
import java.io.IOException;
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

  @Option(
      names = "--s3-endpoint",
      paramLabel = "URL",
      description = "The URL of an S3-compatible service other than Amazon's.")
  private @Nullable String endpoint;

  @Option(names = "--s3-region", paramLabel = "NAME", description = "The bucket's region.")
  private @Nullable String region;

  @Option(
      names = "--s3-path-style",
      description = "Put the bucket in the URL's path instead of its host name.")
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

  SharedLocation open(String argument) throws IOException {
    Optional<Path> folder = folder(argument);
    if (folder.isPresent() && !argument.isEmpty()) {
      return SharedLocation.inFolder(folder.get());
    }
    URI uri = parse(argument);
    if (!"s3".equalsIgnoreCase(uri.getScheme())) {
      throw new CommandException("a shared location must be file:///folder or s3://bucket/prefix");
    }
    S3Options options = S3Options.DEFAULTS.withEndpoint(endpoint()).withRegion(region);
    return probe(
        S3Location.open(
            uri, pathStyle ? options.withAddressing(S3Options.Addressing.PATH) : options));
  }

  /** Asks once, so that a wrong option shows at once. A store would go on trying. */
  private static SharedLocation probe(SharedLocation location) throws IOException {
    try {
      location.list("manifests");
      return location;
    } catch (IOException | RuntimeException e) {
      location.close();
      throw e;
    }
  }

  /** Its errors do not repeat the text, in case someone put a key in it. */
  private @Nullable URI endpoint() {
    if (endpoint == null) {
      return null;
    } else if (!endpoint.startsWith("http://") && !endpoint.startsWith("https://")) {
      throw new CommandException(
          "--s3-endpoint must begin with http:// or https://, as in http://localhost:9000");
    }
    try {
      return new URI(endpoint);
    } catch (URISyntaxException e) {
      throw new CommandException("--s3-endpoint is not a URL: " + e.getReason(), e);
    }
  }

  private static URI parse(String argument) {
    try {
      return new URI(argument.replace(" ", "%20"));
    } catch (URISyntaxException e) {
      throw new CommandException("the shared location is not a URI: " + e.getReason(), e);
    }
  }
}

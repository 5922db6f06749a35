package dev.sediment.query.http.internal.exchange;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One method on one path.
 *
 * @param template the path, in which one segment may be {@code {id}}
 * @param parameters the query parameters that it takes
 */
public record Route(
    String method,
    String template,
    Access access,
    List<String> parameters,
    Function<ApiCall, Reply> action) {

  /** The parameters with which every read chooses its snapshot. */
  public static final List<String> READ_PARAMETERS = List.of("snapshot", "after", "wait_ms");

  private static final String ID = "{id}";

  /** Who may call a route. */
  enum Access {
    /** It tells nothing about the graph, and needs no token. */
    OPEN,
    RESTRICTED,
    /** As restricted, for Gremlin's clients, which send the token as a password. */
    DRIVER
  }

  public static Route open(String path, Function<ApiCall, Reply> action) {
    return new Route("GET", path, Access.OPEN, List.of(), action);
  }

  public static Route restricted(String method, String template, Function<ApiCall, Reply> action) {
    return new Route(method, template, Access.RESTRICTED, List.of(), action);
  }

  /** Returns a GET route that takes the parameters of every read. */
  public static Route read(String template, Function<ApiCall, Reply> action) {
    return read("GET", template, action);
  }

  /** Returns a route that takes the parameters of every read. */
  public static Route read(String method, String template, Function<ApiCall, Reply> action) {
    return new Route(method, template, Access.RESTRICTED, READ_PARAMETERS, action);
  }

  /** As {@link #read}, for Gremlin's clients. */
  public static Route forDrivers(String method, String path, Function<ApiCall, Reply> action) {
    return new Route(method, path, Access.DRIVER, READ_PARAMETERS, action);
  }

  /** Returns a copy that takes these parameters too. */
  public Route taking(String... names) {
    List<String> all = Stream.concat(Stream.of(names), parameters.stream()).toList();
    return new Route(method, template, access, all, action);
  }

  /** Returns the path's still encoded id, which is empty if it has none, or null for no match. */
  @Nullable String match(String path) {
    int start = template.indexOf(ID);
    if (start < 0) {
      return template.equals(path) ? "" : null;
    }
    int suffix = template.length() - start - ID.length();
    int end = path.length() - suffix;
    boolean fits =
        end > start
            && path.regionMatches(0, template, 0, start)
            && path.regionMatches(end, template, start + ID.length(), suffix)
            && path.lastIndexOf('/', end - 1) < start;
    return fits ? path.substring(start, end) : null;
  }
}

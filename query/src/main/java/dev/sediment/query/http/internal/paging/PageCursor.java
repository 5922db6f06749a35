package dev.sediment.query.http.internal.paging;

import dev.sediment.query.http.internal.exchange.ApiCall;
import dev.sediment.query.http.internal.exchange.Percent;
import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.http.internal.exchange.QueryString;
import dev.sediment.query.http.internal.reads.KeptSnapshot;
import dev.sediment.query.http.internal.reads.SharedSnapshot;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A list on a snapshot. A client's token is the cursor's id and a position, so any page can be
 * asked for again.
 */
final class PageCursor extends KeptSnapshot {
  private static final Set<String> PER_PAGE = Set.of("cursor", "limit", "after", "wait_ms");
  private static final int BYTES_PER_PLACE = 4096;

  /** A place in a cursor's list, as clients spell it. */
  record Token(String id, long position) {
    static Token parse(String text) {
      String[] parts = text.split("-", 2);
      long position = parts.length == 2 ? QueryString.naturalNumber(parts[1]) : -1;
      if (position < 0 || !KeptSnapshot.isId(parts[0])) {
        throw QueryString.malformed("cursor", "the value of \"next\" in an earlier page", text);
      }
      return new Token(parts[0], position);
    }

    String text() {
      return id + "-" + position;
    }
  }

  private final String list;
  private final QueryString parameters;
  private final Listing listing;
  private final long places;
  private final AtomicLong furthest = new AtomicLong();

  PageCursor(SharedSnapshot shared, Duration life, ApiCall first, Listing listing) {
    super(shared, life);
    this.listing = listing;
    list = listOf(first);
    parameters = first.parameters();
    places = 1 + (2L * list.length() + 2 * parameters.bytes()) / BYTES_PER_PLACE;
  }

  Listing listing() {
    return listing;
  }

  /** Returns how many cursors it counts as: more than one if its request was very long. */
  long places() {
    return places;
  }

  String tokenAt(long position) {
    furthest.accumulateAndGet(position, Math::max);
    return new Token(id(), position).text();
  }

  /** Refuses a request for some other list. It may repeat the filters, or leave them out. */
  void check(ApiCall call, Token token) {
    if (!list.equals(listOf(call)) || token.position() > furthest.get()) {
      throw Problem.parameter("cursor", "does not belong to this list");
    }
    for (String name : call.parameters().names()) {
      if (!PER_PAGE.contains(name) && !call.parameters().all(name).equals(parameters.all(name))) {
        throw Problem.parameter(name, "differs from the request that created this cursor");
      }
    }
  }

  private static String listOf(ApiCall call) {
    return Percent.decode(call.path()).orElseThrow();
  }
}

package dev.sediment.query.http;

import java.time.Duration;
import java.util.UUID;
import java.util.regex.Pattern;

/** A snapshot that is kept between requests, under an id. Its registry guards its state. */
class Hold {
  private static final Pattern ID = Pattern.compile("[0-9a-f]{32}");

  private final String id = UUID.randomUUID().toString().replace("-", "");
  private final Lease lease;
  private volatile long usedAt = System.nanoTime();
  private long lifeStart = usedAt;
  private Duration life;

  Hold(Lease lease, Duration life) {
    this.lease = lease;
    this.life = life;
  }

  static boolean isId(String text) {
    return ID.matcher(text).matches();
  }

  String id() {
    return id;
  }

  Lease lease() {
    return lease;
  }

  long usedAt() {
    return usedAt;
  }

  /** Notes a use, and returns the lease for the user to close. */
  Lease use() {
    usedAt = System.nanoTime();
    return lease.share();
  }

  /** Lets it live this long from now. */
  void renew(Duration newLife) {
    lifeStart = System.nanoTime();
    life = newLife;
  }

  boolean isExpired() {
    return Duration.ofNanos(System.nanoTime() - lifeStart).compareTo(life) >= 0;
  }
}

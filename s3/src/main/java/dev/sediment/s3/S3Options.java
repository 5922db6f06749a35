package dev.sediment.s3;

import java.net.URI;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** How to reach a bucket. Each {@code with} method returns a copy. */
public final class S3Options {
  /** Amazon's own endpoint, with the region and credentials from the SDK's default chains. */
  public static final S3Options DEFAULTS =
      new S3Options(null, null, Addressing.VIRTUAL_HOST, Duration.ofSeconds(30));

  /** Where a request names the bucket. */
  public enum Addressing {
    /** In the host name, as Amazon prefers. */
    VIRTUAL_HOST,
    /** In the path, as most other services need. */
    PATH
  }

  private final @Nullable URI endpoint;
  private final @Nullable String region;
  private final Addressing addressing;
  private final Duration timeout;

  private S3Options(
      @Nullable URI endpoint, @Nullable String region, Addressing addressing, Duration timeout) {
    this.endpoint = endpoint;
    this.region = region;
    this.addressing = addressing;
    this.timeout = timeout;
  }

  /** Sends requests to this {@code http:} or {@code https:} address, or to Amazon for null. */
  public S3Options withEndpoint(@Nullable URI address) {
    if (address != null && !isPlainHttp(address)) {
      throw new IllegalArgumentException(
          "the S3 endpoint must look like https://host or http://host:port,"
              + " with no user, password or query");
    }
    return new S3Options(address, region, addressing, timeout);
  }

  /**
   * Names the bucket's region. For null or an empty text it comes from the SDK's default chain;
   * with an endpoint, only from {@code aws.region} or {@code AWS_REGION}, and is otherwise
   * us-east-1.
   */
  public S3Options withRegion(@Nullable String name) {
    return new S3Options(
        endpoint, name == null || name.isBlank() ? null : name.strip(), addressing, timeout);
  }

  /** Chooses where requests name the bucket. The default is the host name. */
  public S3Options withAddressing(Addressing style) {
    return new S3Options(endpoint, region, style, timeout);
  }

  /**
   * Gives up an attempt after this long without an answer. An upload gets one more second for each
   * 256 KiB. The default is 30 seconds.
   */
  public S3Options withTimeout(Duration limit) {
    if (limit.toMillis() <= 0) {
      throw new IllegalArgumentException("the S3 time-out must be at least a millisecond");
    }
    return new S3Options(endpoint, region, addressing, limit);
  }

  @Nullable URI endpoint() {
    return endpoint;
  }

  @Nullable String region() {
    return region;
  }

  Addressing addressing() {
    return addressing;
  }

  Duration timeout() {
    return timeout;
  }

  private static boolean isPlainHttp(URI address) {
    return ("http".equals(address.getScheme()) || "https".equals(address.getScheme()))
        && address.getHost() != null
        && address.getRawUserInfo() == null
        && address.getRawQuery() == null
        && address.getRawFragment() == null;
  }
}

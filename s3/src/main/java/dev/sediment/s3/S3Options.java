package dev.sediment.s3;

import java.net.URI;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The settings for connecting to an S3 bucket. Instances are immutable: each {@code with} method
 * returns a copy.
 */
public final class S3Options {
  /**
   * The options for Amazon S3 itself, with the region and the credentials from the AWS SDK's
   * default provider chains.
   */
  public static final S3Options DEFAULTS =
      new S3Options(null, null, Addressing.VIRTUAL_HOST, Duration.ofSeconds(30));

  /** Where in a request's URL the bucket's name appears. */
  public enum Addressing {
    /** In the host name, as Amazon recommends. */
    VIRTUAL_HOST,
    /** In the path, as most other services require. */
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

  /**
   * Sets the {@code http:} or {@code https:} address of an S3-compatible service. Null means Amazon
   * S3.
   *
   * @throws IllegalArgumentException if the address has another scheme, or has a user, a query or a
   *     fragment
   */
  public S3Options withEndpoint(@Nullable URI address) {
    if (address != null && !isPlainHttp(address)) {
      throw new IllegalArgumentException(
          "the S3 endpoint must look like https://host or http://host:port,"
              + " with no user, password or query");
    }
    return new S3Options(address, region, addressing, timeout);
  }

  /**
   * Sets the bucket's region. If it is null or blank, the region comes from the SDK's default
   * provider chain. With a custom endpoint, it then comes only from the system property {@code
   * aws.region} or the variable {@code AWS_REGION}, and is otherwise {@code us-east-1}.
   */
  public S3Options withRegion(@Nullable String name) {
    return new S3Options(
        endpoint, name == null || name.isBlank() ? null : name.strip(), addressing, timeout);
  }

  /** Sets where requests put the bucket's name. The default is {@link Addressing#VIRTUAL_HOST}. */
  public S3Options withAddressing(Addressing style) {
    return new S3Options(endpoint, region, style, timeout);
  }

  /**
   * Sets how long one attempt of a request may take. An upload is allowed one more second for each
   * 256 KiB. The default is 30 seconds.
   *
   * @throws IllegalArgumentException if the timeout is less than a millisecond
   */
  public S3Options withTimeout(Duration limit) {
    if (limit.toMillis() <= 0) {
      throw new IllegalArgumentException(
          "the S3 timeout must be at least a millisecond, but it is " + limit);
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

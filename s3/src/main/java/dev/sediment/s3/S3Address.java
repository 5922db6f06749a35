package dev.sediment.s3;

import java.net.URI;
import java.util.regex.Pattern;

/**
 * The parts of {@code s3://bucket/prefix}.
 *
 * @param prefix empty, or ending in a slash, so that {@code a} and {@code ab} share no key
 */
record S3Address(String bucket, String prefix) {
  private static final Pattern BUCKET = Pattern.compile("[A-Za-z0-9._-]{3,255}");

  /** Its errors do not repeat the URI, in case someone put a key in it. */
  static S3Address parse(URI uri) {
    String bucket = uri.getRawAuthority();
    if (!"s3".equalsIgnoreCase(uri.getScheme())
        || bucket == null
        || !BUCKET.matcher(bucket).matches()
        || uri.getRawQuery() != null
        || uri.getRawFragment() != null) {
      throw new IllegalArgumentException(
          "an S3 location must look like s3://bucket or s3://bucket/prefix, with no credentials,"
              + " port or query");
    }
    StringBuilder prefix = new StringBuilder();
    for (String part : uri.getPath().split("/", -1)) {
      if (part.equals(".") || part.equals("..")) {
        throw new IllegalArgumentException(
            "the prefix of an S3 location must not have \".\" or \"..\" as a path element");
      } else if (!part.isEmpty()) {
        prefix.append(part).append('/');
      }
    }
    return new S3Address(bucket, prefix.toString());
  }

  String key(String name) {
    return prefix + name;
  }

  /** Returns the address of an object, for messages. */
  String describe(String name) {
    return "s3://" + bucket + "/" + key(name);
  }
}

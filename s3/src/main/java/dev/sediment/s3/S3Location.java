package dev.sediment.s3;

import dev.sediment.storage.shared.SharedLocation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import software.amazon.awssdk.core.exception.AbortedException;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;

/**
 * A {@link SharedLocation} under a prefix of an S3 bucket. Credentials come from the AWS SDK's
 * default provider chain. Every PUT carries {@code If-None-Match: *}, so no object is ever
 * replaced. Thread-safe.
 *
 * <p>Only S3's error {@code NoSuchKey} is treated as a missing object. Rejected credentials and
 * missing permissions throw {@link java.nio.file.AccessDeniedException}. A missing bucket, like any
 * other failure, throws a plain {@link IOException} that states the cause.
 */
public final class S3Location implements SharedLocation {
  private static final long SLOWEST_BYTES_PER_SECOND = 256 << 10;
  private static final long SOCKET_BUFFER_BYTES = 16 << 10;
  private static final int CONFLICT_ATTEMPTS = 3;

  private final URI uri;
  private final S3Address address;
  private final Duration timeout;
  private final S3Client client;

  private S3Location(URI uri, S3Options options) {
    this.uri = uri;
    this.address = S3Address.parse(uri);
    this.timeout = options.timeout();
    this.client = S3Clients.create(options);
  }

  /**
   * Opens {@code s3://bucket} or {@code s3://bucket/prefix}, without sending a request to the
   * bucket yet. The caller closes the location, after closing the stores that use it.
   *
   * @throws IllegalArgumentException if the URI has another form, or no region can be found
   */
  public static SharedLocation open(URI uri, S3Options options) {
    return new S3Location(uri, options);
  }

  @Override
  public URI uri() {
    return uri;
  }

  @Override
  public boolean create(String name, byte[] content) throws IOException {
    try {
      String md5 = md5(new ByteArrayInputStream(content));
      return putIfAbsent(name, RequestBody.fromBytes(content), content.length, md5);
    } catch (SdkException e) {
      throw S3Failures.describe("create", address.describe(name), e);
    }
  }

  /**
   * Stores a file with a single PUT, which allows 5 GB; a store's files are under 2 GiB. No other
   * writer uses the name, so if the object already exists, an earlier attempt has stored it and
   * this call succeeds.
   */
  @Override
  public void upload(String name, Path file) throws IOException {
    try (InputStream content = Files.newInputStream(file)) {
      putIfAbsent(name, RequestBody.fromFile(file), Files.size(file), md5(content));
    } catch (SdkException e) {
      throw S3Failures.describe("upload", address.describe(name), e);
    } catch (UncheckedIOException e) {
      throw new IOException("cannot upload " + address.describe(name) + ": " + e.getMessage(), e);
    }
  }

  @Override
  public InputStream read(String name) throws IOException {
    try {
      return new ObjectStream(
          client.getObject(get -> get.bucket(address.bucket()).key(address.key(name))),
          address.describe(name));
    } catch (SdkException e) {
      throw isAbsent(e)
          ? new NoSuchFileException(address.describe(name))
          : S3Failures.describe("read", address.describe(name), e);
    }
  }

  /**
   * Returns the names of the objects directly in a folder. Deeper keys, such as those of another
   * store under a longer prefix, are omitted.
   */
  @Override
  public List<String> list(String folder) throws IOException {
    String prefix = address.key(folder + "/");
    List<String> names = new ArrayList<>();
    try {
      for (ListObjectsV2Response page :
          client.listObjectsV2Paginator(
              list -> list.bucket(address.bucket()).prefix(prefix).delimiter("/"))) {
        requireLastOrContinued(page, folder);
        page.contents().stream()
            .map(object -> object.key().substring(prefix.length()))
            .filter(name -> !name.isEmpty()) // Consoles make an empty object to show a folder.
            .forEach(names::add);
      }
      return names;
    } catch (SdkException e) {
      throw S3Failures.describe("list", address.describe(folder + "/"), e);
    }
  }

  @Override
  public void delete(String name) throws IOException {
    try {
      client.deleteObject(delete -> delete.bucket(address.bucket()).key(address.key(name)));
    } catch (SdkException e) {
      if (!isAbsent(e)) {
        throw S3Failures.describe("delete", address.describe(name), e);
      }
    }
  }

  @Override
  public void close() {
    client.close();
  }

  /**
   * Sends a conditional put, the only kind that some buckets' policies allow, and returns false if
   * the name is taken. S3 says so with 412. A 409 says only that another request got in the way,
   * and the name may still be free, so the put is sent again.
   */
  private boolean putIfAbsent(String name, RequestBody body, long size, String md5) {
    // A socket has no time-out for writing, so the whole attempt gets one that fits its size.
    Duration limit = timeout.plusSeconds(size / SLOWEST_BYTES_PER_SECOND);
    PutObjectRequest request =
        PutObjectRequest.builder()
            .bucket(address.bucket())
            .key(address.key(name))
            .ifNoneMatch("*")
            .contentType("application/octet-stream")
            .contentMD5(md5)
            .overrideConfiguration(put -> put.apiCallAttemptTimeout(limit))
            .build();
    for (int attempt = 1; ; attempt++) {
      try {
        client.putObject(request, body);
        return true;
      } catch (SdkException e) {
        if (S3Failures.status(e) == 412 || (mayHideAnAnswer(e, size) && isKnownToExist(name))) {
          return false;
        } else if (S3Failures.status(e) != 409 || attempt == CONFLICT_ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  /**
   * A service may answer 412 and hang up before it has read a large body. The JDK's client then
   * reports only that it could not write, and would do so at every further attempt.
   */
  private static boolean mayHideAnAnswer(SdkException failure, long size) {
    return size > SOCKET_BUFFER_BYTES
        && S3Failures.status(failure) == 0
        && !(failure instanceof AbortedException);
  }

  private boolean isKnownToExist(String name) {
    try {
      client.headObject(head -> head.bucket(address.bucket()).key(address.key(name)));
      return true;
    } catch (SdkException absentOrUnknown) {
      return false;
    }
  }

  /** The SDK takes any page without a token for the last, and any other document for no objects. */
  private void requireLastOrContinued(ListObjectsV2Response page, String folder)
      throws IOException {
    String token = page.nextContinuationToken();
    if (!Boolean.FALSE.equals(page.isTruncated()) && (token == null || token.isEmpty())) {
      throw new IOException(
          "cannot list "
              + address.describe(folder + "/")
              + ": the response is not a complete listing; check the endpoint, and that the service"
              + " supports ListObjectsV2");
    }
  }

  private static String md5(InputStream content) throws IOException {
    try {
      MessageDigest digest = MessageDigest.getInstance("MD5");
      new DigestInputStream(content, digest).transferTo(OutputStream.nullOutputStream());
      return Base64.getEncoder().encodeToString(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this JVM has no MD5, which S3 checks uploads with", e);
    }
  }

  private static boolean isAbsent(SdkException failure) {
    return S3Failures.code(failure).equals("NoSuchKey");
  }
}

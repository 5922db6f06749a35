package dev.sediment.s3;

import java.io.IOException;
import java.io.InputStream;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;

/**
 * The bytes of an S3 object. The JDK's HTTP client reports a dropped connection as a normal end of
 * stream; this class throws instead.
 */
final class ObjectStream extends InputStream {
  private final ResponseInputStream<GetObjectResponse> body;
  private final String object;
  private long remaining;

  ObjectStream(ResponseInputStream<GetObjectResponse> body, String object) {
    this.body = body;
    this.object = object;
    Long length = body.response().contentLength();
    this.remaining = length == null ? 0 : length;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count;
    try {
      count = body.read(buffer, offset, length);
    } catch (SdkException e) {
      throw S3Failures.describe("read", object, e);
    } catch (IOException e) {
      throw new IOException("cannot read " + object + ": " + e.getMessage(), e);
    }
    if (count >= 0) {
      remaining -= count;
    } else if (remaining > 0) {
      // Not an EOFException, which a reader would take for a damaged object.
      throw new IOException(
          "cannot read " + object + ": the connection closed " + remaining + " bytes early");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    if (remaining > 0) {
      body.abort();
    } else {
      body.close();
    }
  }
}

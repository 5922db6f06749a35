package dev.sediment.s3;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Set;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import software.amazon.awssdk.awscore.exception.AwsErrorDetails;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.core.exception.AbortedException;
import software.amazon.awssdk.core.exception.SdkException;

/**
 * Turns the SDK's failures into messages for an operator. The text of a service's error is left
 * out, and so is the exception that holds it: for a bad signature or token it can repeat the
 * request's credentials.
 */
final class S3Failures {
  private static final Set<String> BAD_CREDENTIALS =
      Set.of(
          "InvalidAccessKeyId",
          "SignatureDoesNotMatch",
          "ExpiredToken",
          "InvalidToken",
          "TokenRefreshRequired");
  private static final Set<String> WRONG_REGION =
      Set.of(
          "PermanentRedirect",
          "AuthorizationHeaderMalformed",
          "IllegalLocationConstraintException");

  private S3Failures() {}

  /** Returns S3's name for the error, or an empty text. */
  static String code(SdkException failure) {
    AwsErrorDetails details =
        failure instanceof AwsServiceException answer ? answer.awsErrorDetails() : null;
    return details == null || details.errorCode() == null ? "" : details.errorCode();
  }

  /** Returns the HTTP status, or 0 if there was no answer. */
  static int status(SdkException failure) {
    return failure instanceof AwsServiceException answer ? answer.statusCode() : 0;
  }

  /** Never returns a {@link NoSuchFileException}, which would say that the object is absent. */
  static IOException describe(String verb, String object, SdkException failure) {
    String action = "cannot " + verb + " " + object + ": ";
    if (failure instanceof AbortedException) {
      return new InterruptedIOException(action + "interrupted");
    }
    if (!(failure instanceof AwsServiceException answer)) {
      return new IOException(action + withoutAnswer(failure), failure);
    }
    String code = code(answer);
    String facts =
        " (HTTP "
            + answer.statusCode()
            + (code.isEmpty() ? "" : " " + code)
            + (answer.requestId() == null ? "" : ", request " + answer.requestId())
            + ")";
    String message = action + explain(code, answer.statusCode()) + facts;
    return answer.statusCode() == 403 || BAD_CREDENTIALS.contains(code)
        ? new AccessDeniedException(null, null, message)
        : new IOException(message);
  }

  private static String withoutAnswer(SdkException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof UnknownHostException) {
        return "the host "
            + cause.getMessage()
            + " is not known; check the endpoint, the region and the path style";
      } else if (cause instanceof ConnectException) {
        return "nothing answers at the endpoint (" + cause.getMessage() + ")";
      } else if (cause instanceof SSLHandshakeException) {
        return "the TLS handshake failed; check that Java trusts the endpoint's certificate";
      } else if (cause instanceof SSLException) {
        return "TLS failed (" + cause.getMessage() + "); check that the endpoint speaks https";
      }
    }
    String message = String.valueOf(failure.getMessage());
    return message.contains("Unable to load credentials")
        ? "the AWS default credential chain found no credentials"
        : message;
  }

  private static String explain(String code, int status) {
    if (code.equals("NoSuchBucket")) {
      return "the bucket does not exist";
    } else if (BAD_CREDENTIALS.contains(code)) {
      return "the credentials were refused";
    } else if (code.equals("RequestTimeTooSkewed")) {
      return "this machine's clock is too far from the service's";
    } else if (code.equals("InvalidObjectState")) {
      return "the object has been archived; restore it, and keep lifecycle rules off the store";
    } else if (status == 301 || WRONG_REGION.contains(code)) {
      return "the bucket is in another region";
    }
    return switch (status) {
      case 403 ->
          "access is denied; a reader needs s3:ListBucket and s3:GetObject, and a writer also"
              + " s3:PutObject and s3:DeleteObject, and no policy of the bucket or its"
              + " KMS key may deny them";
      case 404 -> "the service has nothing at this URL; check the endpoint and the path style";
      case 409 -> "another request for this object was under way";
      case 501 -> "the service lacks a feature, perhaps conditional writes";
      case 503 -> "the service is overloaded or unavailable";
      default -> "the service failed the request";
    };
  }
}

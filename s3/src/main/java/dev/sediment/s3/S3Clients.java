package dev.sediment.s3;

import java.net.URI;
import software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.SdkSystemSetting;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.regions.providers.DefaultAwsRegionProviderChain;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;

/** Configures the SDK's client. */
final class S3Clients {
  /** A second try covers a connection that went stale. Longer outages are the store's business. */
  private static final int ATTEMPTS = 2;

  private S3Clients() {}

  static S3Client create(S3Options options) {
    S3ClientBuilder builder =
        S3Client.builder()
            .region(region(options))
            // A chain of its own, because the client closes it.
            .credentialsProvider(DefaultCredentialsProvider.builder().build())
            .forcePathStyle(options.addressing() == S3Options.Addressing.PATH)
            // Puts carry Content-MD5, which every service checks. Not all accept the SDK's
            // trailing checksums, and the JDK drops an error's body after "Expect: 100-continue".
            .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
            .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
            .serviceConfiguration(
                s3 -> s3.chunkedEncodingEnabled(false).expectContinueEnabled(false))
            .httpClientBuilder(
                UrlConnectionHttpClient.builder()
                    .connectionTimeout(options.timeout())
                    .socketTimeout(options.timeout()))
            .overrideConfiguration(
                client ->
                    client
                        .apiCallAttemptTimeout(options.timeout())
                        .retryStrategy(
                            AwsRetryStrategy.standardRetryStrategy().toBuilder()
                                .maxAttempts(ATTEMPTS)
                                .build()));
    URI endpoint = options.endpoint();
    return (endpoint == null ? builder : builder.endpointOverride(endpoint)).build();
  }

  private static Region region(S3Options options) {
    String given = options.region();
    if (given != null) {
      return Region.of(given);
    } else if (options.endpoint() != null) {
      return SdkSystemSetting.AWS_REGION.getStringValue().map(Region::of).orElse(Region.US_EAST_1);
    }
    try {
      return new DefaultAwsRegionProviderChain().getRegion();
    } catch (SdkClientException e) {
      throw new IllegalArgumentException(
          "the bucket's region is not known: give it as a setting, or in AWS_REGION", e);
    }
  }
}

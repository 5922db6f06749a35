package dev.sediment.connect.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.storage.model.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** One URL of the registry, with its credentials, TLS and time-outs. */
final class Endpoint {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

  private final AvroConfig config;
  private final String base;
  private final Map<String, String> headers = new HashMap<>();
  private final @Nullable SSLSocketFactory tls;

  record Answer(int status, String body) {}

  Endpoint(URI url, AvroConfig config) {
    this.config = config;
    // URI.getHost and getUserInfo give up on a host with an underscore, as containers have.
    String authority = url.getRawAuthority();
    int at = authority.lastIndexOf('@');
    String path = url.getRawPath().replaceAll("/+$", "");
    base = url.getScheme() + "://" + authority.substring(at + 1) + path;
    tls = url.getScheme().equals("https") ? tls(config) : null;
    header("Accept", MEDIA_TYPE + ", application/json");
    header("Authorization", authorization(at < 0 ? null : authority.substring(0, at)));
    header("target-sr-cluster", config.getString(AvroConfig.LOGICAL_CLUSTER));
    header("Confluent-Identity-Pool-Id", config.getString(AvroConfig.IDENTITY_POOL));
  }

  /** Sends a GET or, with a body, a POST. It follows no redirect, which could leak credentials. */
  Answer send(String path, byte @Nullable [] body) throws IOException {
    HttpURLConnection http = (HttpURLConnection) URI.create(base + path).toURL().openConnection();
    http.setConnectTimeout(config.getInt(AvroConfig.CONNECT_TIMEOUT));
    http.setReadTimeout(config.getInt(AvroConfig.READ_TIMEOUT));
    http.setInstanceFollowRedirects(false);
    headers.forEach(http::setRequestProperty);
    if (tls != null && http instanceof HttpsURLConnection https) {
      https.setSSLSocketFactory(tls);
      if ("".equals(config.getString(SslConfigs.SSL_ENDPOINT_IDENTIFICATION_ALGORITHM_CONFIG))) {
        https.setHostnameVerifier((host, session) -> true);
      }
    }
    if (body != null) {
      http.setDoOutput(true);
      http.setRequestProperty("Content-Type", MEDIA_TYPE);
      try (OutputStream out = http.getOutputStream()) {
        out.write(body);
      }
    }
    int status = http.getResponseCode();
    try (InputStream in = status < 400 ? http.getInputStream() : http.getErrorStream()) {
      byte[] answer = in == null ? new byte[0] : in.readNBytes(Limits.RECORD_BYTES);
      return new Answer(status, new String(answer, UTF_8));
    }
  }

  /** Returns the URL without its credentials. */
  @Override
  public String toString() {
    return base;
  }

  private @Nullable String authorization(@Nullable String userInfoInUrl) {
    Password token = config.getPassword(AvroConfig.BEARER_TOKEN);
    Password setting = config.getPassword(AvroConfig.USER_INFO);
    boolean fromSetting = config.getString(AvroConfig.BASIC_SOURCE).equals("USER_INFO");
    String userInfo = setting == null || setting.value().isBlank() ? null : setting.value();
    if (fromSetting && userInfo == null) {
      throw new ConfigException(AvroConfig.USER_INFO + " is required with USER_INFO");
    } else if (!fromSetting && userInfoInUrl != null) {
      userInfo = URLDecoder.decode(userInfoInUrl.replace("+", "%2B"), UTF_8);
    }
    if (token == null || token.value().isBlank()) {
      return userInfo == null
          ? null
          : "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
    } else if (userInfo != null) {
      throw new ConfigException("Set either basic or bearer authentication, not both");
    }
    return "Bearer " + token.value().strip();
  }

  private void header(String name, @Nullable String value) {
    if (value != null && value.chars().anyMatch(Character::isISOControl)) {
      throw new ConfigException("The value for the header " + name + " holds a control character");
    } else if (value != null) {
      headers.put(name, value);
    }
  }

  /** Kafka's own factory reads key and trust stores as Kafka's clients do, PEM included. */
  private static SSLSocketFactory tls(AvroConfig config) {
    try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
      factory.configure(config.values());
      return factory.sslContext().getSocketFactory();
    }
  }
}

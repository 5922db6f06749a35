package dev.sediment.connect.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.schemas.codec.Messages;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.types.Password;
import org.jspecify.annotations.Nullable;

/** The headers that only the registry's own origin may see. */
final class Credentials {
  private static final Pattern HEADER_NAME = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");

  private Credentials() {}

  /** A header that the operator adds counts as one of them, since it often carries a key. */
  static Map<String, String> headers(RegistryConfig config, @Nullable String userInfoInUrl) {
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    put(headers, "Authorization", authorization(config, userInfoInUrl));
    put(headers, "target-sr-cluster", config.getString(RegistryConfig.LOGICAL_CLUSTER));
    put(headers, "Confluent-Identity-Pool-Id", config.getString(RegistryConfig.IDENTITY_POOL));
    config
        .originalsWithPrefix(RegistryConfig.HEADER_PREFIX)
        .forEach((name, value) -> put(headers, name, value == null ? null : value.toString()));
    return headers;
  }

  private static @Nullable String authorization(
      RegistryConfig config, @Nullable String userInfoInUrl) {
    Password token = config.getPassword(RegistryConfig.BEARER_TOKEN);
    Password setting = config.getPassword(RegistryConfig.USER_INFO);
    boolean fromSetting = config.getString(RegistryConfig.BASIC_SOURCE).equals("USER_INFO");
    String userInfo = setting == null || setting.value().isBlank() ? null : setting.value();
    if (fromSetting && userInfo == null) {
      throw new ConfigException(
          RegistryConfig.USER_INFO
              + " is required when basic.auth.credentials.source is USER_INFO");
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

  private static void put(Map<String, String> headers, String name, @Nullable String value) {
    if (!HEADER_NAME.matcher(name).matches()) {
      throw new ConfigException(Messages.quote(name) + " is not the name of a header");
    } else if (value != null && value.chars().anyMatch(Character::isISOControl)) {
      throw new ConfigException("The value for the header " + name + " holds a control character");
    } else if (value != null) {
      headers.put(name, value);
    }
  }
}

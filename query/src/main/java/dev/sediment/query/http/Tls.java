package dev.sediment.query.http;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Collections;
import java.util.Objects;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;

/** Reads a keystore up front, so that each thing wrong with it has a message of its own. */
final class Tls {
  private Tls() {}

  static SslContextFactory.Server load(Path file, String password) {
    if (!Files.isRegularFile(file)) {
      throw unusable(file, "there is no such file", null);
    }
    try {
      KeyStore keys = KeyStore.getInstance(file.toFile(), password.toCharArray());
      boolean hasKey = false;
      for (String alias : Collections.list(keys.aliases())) {
        hasKey |= keys.getKey(alias, password.toCharArray()) != null;
      }
      if (!hasKey) {
        throw unusable(file, "it holds no private key", null);
      }
      SslContextFactory.Server tls = new SslContextFactory.Server();
      tls.setKeyStore(keys);
      tls.setKeyStorePassword(password);
      return tls;
    } catch (IOException | GeneralSecurityException e) {
      throw unusable(file, Objects.requireNonNullElse(e.getMessage(), e.toString()), e);
    }
  }

  private static ServerStartException unusable(Path file, String why, @Nullable Exception cause) {
    return new ServerStartException("The keystore " + file + " cannot be used: " + why, cause);
  }
}

package io.tarmac4j.forge.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.ExpiringToken;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.pulls.Lazy;
import io.tarmac4j.forge.rest.Authorizer;
import io.tarmac4j.forge.rest.JsonFields;
import io.tarmac4j.forge.rest.RestApi;
import io.tarmac4j.forge.rest.RestClient;
import io.tarmac4j.forge.rest.RestRequest;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.forge.rest.RetrySchedule;
import io.tarmac4j.forge.rest.Throttle;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Sha256;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import java.io.IOException;
import java.io.StringReader;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.interfaces.RSAPrivateKey;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Base64;
import java.util.List;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.jspecify.annotations.Nullable;

/** Logs in as a GitHub App, and keeps a token for its installation. Each token lasts an hour. */
final class GitHubApp implements ExpiringToken, Authorizer {
  private static final Duration RENEW_EARLY = Duration.ofMinutes(10);

  final String id;
  private final Config config;
  private final Target target;
  private final InstantSource clock;
  private final RestClient rest;
  private final Lazy<PrivateKey> key = new Lazy<>(this::readKey);
  private @Nullable Secret token;
  private Instant expiresAt = Instant.EPOCH;

  GitHubApp(Config config, Target target, RestApi api, Throttle limits) {
    this.id = target.find(GitHubProvider.APP_ID).orElseThrow();
    this.config = config;
    this.target = target;
    this.clock = limits;
    this.rest = new RestClient(api, this, RetrySchedule.DEFAULT, limits);
  }

  /** The App's own description. */
  JsonNode describe() {
    return rest.json(rest.get("app"));
  }

  JsonNode installation() {
    return rest.json(rest.get("repos/" + target.repository() + "/installation"));
  }

  /** A secret that stays the same while tokens come and go. */
  Secret recordKey() {
    BigInteger exponent = ((RSAPrivateKey) key.get()).getPrivateExponent();
    return new Secret(Sha256.of(List.of("records", exponent)));
  }

  @Override
  public synchronized Secret get() {
    if (token == null || clock.instant().plus(RENEW_EARLY).isAfter(expiresAt)) {
      String path = "app/installations/" + installation().path("id").asLong() + "/access_tokens";
      JsonNode answer = rest.json(rest.send(RestRequest.of("POST", rest.resolve(path))));
      token = new Secret(answer.path("token").asText());
      expiresAt = JsonFields.time(answer, "expires_at");
      config.conceal(token);
    }
    return token;
  }

  @Override
  public synchronized void discard(Secret refused) {
    if (refused.equals(token)) {
      token = null;
    }
  }

  @Override
  public RestRequest authorize(RestRequest request) {
    long now = clock.instant().getEpochSecond();
    String claims =
        Json.mapper()
            .createObjectNode()
            .put("iss", id)
            .put("iat", now - 60)
            .put("exp", now + 480)
            .toString();
    String signed =
        base64("{\"alg\":\"RS256\",\"typ\":\"JWT\"}".getBytes(UTF_8))
            + "."
            + base64(claims.getBytes(UTF_8));
    try {
      Signature rsa = Signature.getInstance("SHA256withRSA");
      rsa.initSign(key.get());
      rsa.update(signed.getBytes(UTF_8));
      return GitHubSite.withToken(request, new Secret(signed + "." + base64(rsa.sign())));
    } catch (GeneralSecurityException e) {
      throw credentials("cannot sign with github_app_key: " + ErrorMessages.describe(e));
    }
  }

  /** The refusal has told GitHub's time, so a second try cures a clock that is wrong. */
  @Override
  public boolean renew(RestResponse unauthorized) {
    return true;
  }

  @Override
  public void refused(RestResponse response) {
    throw credentials(
        response.status() == 401
            ? "GitHub does not accept github_app_id with github_app_key: " + rest.describe(response)
            : "GitHub answered %s with %s; check that the App is installed on %s"
                .formatted(response.request(), rest.describe(response), target.repository()));
  }

  private PrivateKey readKey() {
    Path file = target.find(GitHubProvider.APP_KEY).orElseThrow();
    byte[] text;
    try {
      text = Files.readAllBytes(file);
    } catch (IOException e) {
      throw credentials("cannot read github_app_key: " + ErrorMessages.describe(e));
    }
    // The parser's own errors are left out, since they may quote the key.
    String wrong =
        "github_app_key must be the App's private key, the .pem file from GitHub: " + file;
    try (var pem = new PEMParser(new StringReader(new String(text, UTF_8).replace("\uFEFF", "")))) {
      Object read = pem.readObject();
      Object info = read instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : read;
      if (info instanceof PrivateKeyInfo found
          && new JcaPEMKeyConverter().getPrivateKey(found) instanceof RSAPrivateKey rsa) {
        return rsa;
      }
    } catch (IOException | IllegalStateException | IllegalArgumentException damaged) {
      throw credentials(wrong);
    }
    throw credentials(wrong);
  }

  private static String base64(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  private static ForgeException credentials(String message) {
    return new ForgeException(ForgeException.Kind.CREDENTIALS, message);
  }
}

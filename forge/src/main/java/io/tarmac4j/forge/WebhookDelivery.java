package io.tarmac4j.forge;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A request to a forge's webhook. It is only a hint to poll, so nothing in its body is trusted. */
public final class WebhookDelivery {
  private final String pathSuffix;
  private final UnaryOperator<String> headers;
  private final byte[] body;
  private final Map<List<Object>, String> signatures = new HashMap<>();

  public WebhookDelivery(String pathSuffix, UnaryOperator<String> headers, byte[] body) {
    this.pathSuffix = pathSuffix;
    this.headers = headers;
    this.body = body;
  }

  /** What the {@code *} of the webhook's path matched. */
  public String pathSuffix() {
    return pathSuffix;
  }

  /** A header's value; empty if there is none. */
  public String header(String name) {
    return headers.apply(name);
  }

  /** Whether a header is {@code HASH=HEX}, the body's HMAC with the target's webhook_secret. */
  public boolean isSignedFor(Target target, String header, String hash) {
    return matches(target, header(header), hash);
  }

  /** As {@link #isSignedFor}, for a header that holds only the hexadecimal digits. */
  public boolean hasDigestFor(Target target, String header, String hash) {
    return matches(target, hash + "=" + header(header).strip(), hash);
  }

  private boolean matches(Target target, String signature, String hash) {
    byte[] given = signature.strip().toLowerCase(Locale.ROOT).getBytes(UTF_8);
    // Many targets may share a secret, and the body may be large.
    return target
        .find(Keys.WEBHOOK_SECRET)
        .map(secret -> signatures.computeIfAbsent(List.of(hash, secret), key -> sign(secret, hash)))
        .filter(expected -> MessageDigest.isEqual(expected.getBytes(UTF_8), given))
        .isPresent();
  }

  /** Of targets that share a secret, those whose repository the JSON body mentions, or else all. */
  public List<Target> narrow(List<Target> authentic) {
    String payload = authentic.isEmpty() ? "" : Json.object(new String(body, UTF_8)).toString();
    List<Target> named = authentic.stream().filter(t -> payload.contains(t.repository())).toList();
    return named.isEmpty() ? authentic : named;
  }

  private String sign(Secret secret, String hash) {
    try {
      Mac mac = Mac.getInstance("Hmac" + hash.toUpperCase(Locale.ROOT));
      mac.init(new SecretKeySpec(secret.reveal().getBytes(UTF_8), mac.getAlgorithm()));
      return hash + "=" + HexFormat.of().formatHex(mac.doFinal(body));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM has no HMAC with " + hash, e);
    }
  }
}

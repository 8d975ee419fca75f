package io.tarmac4j.forge;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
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

  /** Whether a header is the target's webhook_secret itself. */
  public boolean hasSecretOf(Target target, String header) {
    return target
        .find(Keys.WEBHOOK_SECRET)
        .filter(secret -> isSame(secret.reveal(), header(header)))
        .isPresent();
  }

  /** Whether it is signed as Standard Webhooks says, with a secret that begins {@code whsec_}. */
  public boolean hasStandardSignatureFor(Target target) {
    String secret = target.find(Keys.WEBHOOK_SECRET).map(Secret::reveal).orElse("");
    if (!secret.matches("whsec_([A-Za-z0-9+/]{4})+([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?")) {
      return false;
    }
    byte[] key = Base64.getDecoder().decode(secret.substring("whsec_".length()));
    String start = header("webhook-id") + "." + header("webhook-timestamp") + ".";
    String expected = "v1," + Base64.getEncoder().encodeToString(hmac("sha256", key, start));
    return Stream.of(header("webhook-signature").split(" ", -1))
        .anyMatch(it -> isSame(expected, it));
  }

  private static boolean isSame(String expected, String given) {
    return MessageDigest.isEqual(expected.getBytes(UTF_8), given.getBytes(UTF_8));
  }

  private boolean matches(Target target, String signature, String hash) {
    String given = signature.strip().toLowerCase(Locale.ROOT);
    // Many targets may share a secret, and the body may be large.
    return target
        .find(Keys.WEBHOOK_SECRET)
        .map(secret -> signatures.computeIfAbsent(List.of(hash, secret), key -> sign(secret, hash)))
        .filter(expected -> isSame(expected, given))
        .isPresent();
  }

  /** Of targets that share a secret, those whose repository the body mentions, or else all. */
  public List<Target> narrow(List<Target> authentic) {
    String payload = authentic.isEmpty() ? "" : payload();
    List<Target> named = authentic.stream().filter(t -> payload.contains(t.repository())).toList();
    return named.isEmpty() ? authentic : named;
  }

  /** The JSON may come as a field of a form. Any other body that is not JSON is malformed. */
  private String payload() {
    String text = new String(body, UTF_8);
    return text.startsWith("payload=") ? text.replace("%2F", "/") : Json.object(text).toString();
  }

  private String sign(Secret secret, String hash) {
    return hash + "=" + HexFormat.of().formatHex(hmac(hash, secret.reveal().getBytes(UTF_8), ""));
  }

  private byte[] hmac(String hash, byte[] key, String beforeBody) {
    try {
      Mac mac = Mac.getInstance("Hmac" + hash.toUpperCase(Locale.ROOT));
      mac.init(new SecretKeySpec(key, mac.getAlgorithm()));
      mac.update(beforeBody.getBytes(UTF_8));
      return mac.doFinal(body);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM has no HMAC with " + hash, e);
    }
  }
}

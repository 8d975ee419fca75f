package io.tarmac4j.router.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.router.status.Formats;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Takes a signed webhook as a hint to poll. Nothing in its body is believed. */
final class Webhooks {
  static final String GIT = "/webhooks/git/";

  private final Config config;
  private final Consumer<Target> pollSoon;

  Webhooks(Config config, Consumer<Target> pollSoon) {
    this.config = config;
    this.pollSoon = pollSoon;
  }

  WebResponse launchpad(WebRequest call) {
    String signature = call.header("X-Hub-Signature");
    Map<Secret, Boolean> checked = new HashMap<>();
    Predicate<Secret> signs =
        secret -> checked.computeIfAbsent(secret, s -> signs(s, "sha1", call.body(), signature));
    List<Target> signed =
        config.targets().stream()
            .filter(target -> target.forge().equals("lp"))
            .filter(target -> target.find(Keys.WEBHOOK_SECRET).filter(signs).isPresent())
            .toList();
    if (signed.isEmpty()) {
      return WebResponse.refusal(
          401, "X-Hub-Signature matches no Launchpad target's webhook_secret");
    }
    // Targets may share a secret. A payload names its repository by a path with the project in it.
    String payload = Json.object(call.text()).toString();
    List<Target> named = signed.stream().filter(t -> payload.contains(t.repository())).toList();
    return poll(named.isEmpty() ? signed : named);
  }

  WebResponse git(WebRequest call) {
    String name = call.pathAfter(GIT);
    Optional<Target> target = config.findTarget("git:" + name).or(() -> config.findTarget(name));
    String signature = call.header("X-Hub-Signature-256");
    // The same answer for an unknown target, so that strangers cannot ask which exist.
    return target
        .flatMap(found -> found.find(Keys.WEBHOOK_SECRET))
        .filter(secret -> signs(secret, "sha256", call.body(), signature))
        .map(secret -> poll(List.of(target.orElseThrow())))
        .orElseGet(
            () ->
                WebResponse.refusal(
                    401,
                    "no target of that name has a webhook_secret that matches X-Hub-Signature-256"));
  }

  private WebResponse poll(List<Target> targets) {
    targets.forEach(pollSoon);
    return WebResponse.reply(
        202, Reply.done("polling " + Formats.some(targets.stream().map(Target::name).toList(), 8)));
  }

  private static boolean signs(Secret secret, String hash, byte[] body, String signature) {
    try {
      Mac mac = Mac.getInstance("Hmac" + hash.toUpperCase(Locale.ROOT));
      mac.init(new SecretKeySpec(secret.reveal().getBytes(UTF_8), mac.getAlgorithm()));
      String expected = hash + "=" + HexFormat.of().formatHex(mac.doFinal(body));
      return MessageDigest.isEqual(
          expected.getBytes(UTF_8), signature.strip().toLowerCase(Locale.ROOT).getBytes(UTF_8));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM has no HMAC with " + hash, e);
    }
  }
}

package io.tarmac4j.deploy.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Signed webhooks for a {@link TestForge}'s target, as fast as the router takes them. */
public final class Burst {
  /** What the target's {@code webhook_secret} must be. */
  public static final String SECRET = "burst-secret";

  static final int CONNECTIONS = 16;

  /** About the size of GitHub's payload for a push. */
  static final int BYTES = 8 * 1024;

  private static final String PADDING = "x".repeat(BYTES);

  private final Bot bot;

  public Burst(Bot bot) {
    this.bot = bot;
  }

  /**
   * Sends that many and approves the proposals at even steps among them. The last approval has only
   * one webhook after it, which therefore must not be dropped.
   */
  public void send(int webhooks, List<TestProposal> proposals)
      throws InterruptedException, ExecutionException {
    List<Callable<Integer>> calls = new ArrayList<>();
    for (int number = 1; number <= webhooks; number++) {
      int delivery = number;
      List<TestProposal> due =
          proposals.subList(
              (number - 1) * proposals.size() / webhooks, number * proposals.size() / webhooks);
      calls.add(
          () -> {
            due.forEach(TestProposal::approve);
            return deliver(delivery);
          });
    }
    ExecutorService senders = Executors.newFixedThreadPool(CONNECTIONS);
    try {
      for (Future<Integer> status : senders.invokeAll(calls)) {
        assertThat(status.get()).isEqualTo(202);
      }
    } finally {
      senders.shutdownNow();
    }
  }

  /** How often the router has polled the target. */
  public long polls() throws IOException, InterruptedException {
    String name = "tarmac_polls_total{target=\"" + TestForge.TARGET + "\"} ";
    return bot.send(bot.request("/metrics"))
        .body()
        .lines()
        .filter(line -> line.startsWith(name))
        .mapToLong(line -> Math.round(Double.parseDouble(line.substring(name.length()))))
        .findFirst()
        .orElseThrow();
  }

  /** A signature's header value, by "sha1" or "sha256". */
  public static String signature(String hash, String body) throws GeneralSecurityException {
    Mac mac = Mac.getInstance("Hmac" + hash.toUpperCase(Locale.ROOT));
    mac.init(new SecretKeySpec(SECRET.getBytes(UTF_8), mac.getAlgorithm()));
    return hash + "=" + HexFormat.of().formatHex(mac.doFinal(body.getBytes(UTF_8)));
  }

  private int deliver(int delivery)
      throws IOException, InterruptedException, GeneralSecurityException {
    String body = "{\"delivery\":" + delivery + ",\"padding\":\"" + PADDING + "\"}";
    return bot.send(
            bot.request("/webhooks/git/" + TestForge.TARGET)
                .header("X-Hub-Signature-256", signature("sha256", body))
                .POST(HttpRequest.BodyPublishers.ofString(body)))
        .statusCode();
  }
}

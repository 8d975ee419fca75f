package io.tarmac4j.deploy.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.deploy.Run;
import io.tarmac4j.deploy.TempDirectory;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.model.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Bursts of 10,000 webhooks at {@code tarmac serve}, with proposals approved during each. Timed
 * polls are a day apart, so only a webhook can get a proposal landed.
 */
public final class WebhookBurst {
  private static final int WEBHOOKS = 10_000;
  private static final int PROPOSALS = 20;
  private static final int BURSTS = 3;

  private final Bot bot;
  private final TestForge forge;
  private final Burst burst;
  private final Run serve;

  private WebhookBurst(Bot bot, TestForge forge) {
    this.bot = bot;
    this.forge = forge;
    this.burst = new Burst(bot);
    bot.configure(
        "[Tarmac]\npoll_interval = 86400\nsandbox = none\n%sverify_command = true\nwebhook_secret = %s\n"
            .formatted(forge.section(), Burst.SECRET));
    this.serve = bot.serve();
  }

  public static void main(String[] arguments) throws Exception {
    try (TempDirectory scratch = new TempDirectory("webhook-burst");
        Bot bot = new Bot(scratch.path().resolve("bot"))) {
      var benchmark = new WebhookBurst(bot, TestForge.create(scratch.path()));
      System.out.printf(
          "Signed bodies of %d KB over %d connections.%n%n", Burst.BYTES / 1024, Burst.CONNECTIONS);
      System.out.println(
          "| Burst | Webhooks | Seconds | Polls | Landed | Heap after GC, before → after"
              + " | Resident, before → after |");
      System.out.println("|---|--:|--:|--:|--:|--:|--:|");
      // So that classes and connections which any first landing needs do not count as growth.
      benchmark.measure("warm-up", 100, 2);
      for (int burst = 1; burst <= BURSTS; burst++) {
        benchmark.measure(Integer.toString(burst), WEBHOOKS, PROPOSALS);
      }
    }
  }

  private void measure(String name, int webhooks, int count) throws Exception {
    List<TestProposal> proposals =
        IntStream.range(0, count).mapToObj(n -> forge.propose("burst-" + name + "-" + n)).toList();
    double heap = heapMegabytes();
    double resident = residentMegabytes();
    long polls = burst.polls();

    long began = System.nanoTime();
    burst.send(webhooks, proposals);
    double seconds = (System.nanoTime() - began) / 1e9;
    for (TestProposal proposal : proposals) {
      bot.until(proposal + " to land", () -> proposal.status() == Status.MERGED);
    }

    assertThat(forge.landed()).containsAll(proposals).doesNotHaveDuplicates();
    System.out.printf(
        "| %s | %,d | %.1f | %d | %d of %d | %.1f → %.1f MB | %.0f → %.0f MB |%n",
        name,
        webhooks,
        seconds,
        burst.polls() - polls,
        forge.landed().stream().filter(proposals::contains).count(),
        count,
        heap,
        heapMegabytes(),
        resident,
        residentMegabytes());
  }

  /** A histogram begins with a full collection, so its total is what is alive. */
  private double heapMegabytes() throws IOException {
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    Process histogram =
        new ProcessBuilder(jcmd.toString(), Long.toString(serve.pid()), "GC.class_histogram")
            .redirectErrorStream(true)
            .start();
    String text = new String(histogram.getInputStream().readAllBytes(), UTF_8);
    return number("Total +\\d+ +(\\d+)", text) / 1024 / 1024;
  }

  private double residentMegabytes() throws IOException {
    return number("VmRSS:\\s+(\\d+)", Files.readString(Path.of("/proc/" + serve.pid(), "status")))
        / 1024;
  }

  private static double number(String pattern, String text) {
    Matcher found = Pattern.compile(pattern).matcher(text);
    assertThat(found.find()).as("%s in %s", pattern, text).isTrue();
    return Double.parseDouble(found.group(1));
  }
}

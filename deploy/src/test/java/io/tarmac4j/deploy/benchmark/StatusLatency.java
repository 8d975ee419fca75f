package io.tarmac4j.deploy.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.deploy.TempDirectory;
import io.tarmac4j.deploy.broker.BrokerConnection;
import io.tarmac4j.deploy.broker.RouterClient;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.messages.RequestType;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/**
 * How long {@code status} takes over the broker's port, with 10 proposals queued and with 1,000.
 * Each queue has a {@code tarmac serve} of its own, with a build running. They are asked in turns,
 * so that neither gains by a warmer client or a quieter moment.
 */
public final class StatusLatency {
  private static final int FEW = 10;
  private static final int MANY = 1000;
  private static final Request STATUS = Request.of(RequestType.STATUS, null, null);

  private StatusLatency() {}

  public static void main(String[] arguments) throws Exception {
    try (TempDirectory scratch = new TempDirectory("status-latency");
        Bot few = new Bot(scratch.path().resolve("few"));
        Bot many = new Bot(scratch.path().resolve("many"))) {
      serve(few, TestForge.create(scratch.path().resolve("few-remote")), FEW);
      serve(many, TestForge.create(scratch.path().resolve("many-remote")), MANY);
      try (BrokerConnection toFew = BrokerConnection.to(few.config());
          BrokerConnection toMany = BrokerConnection.to(many.config());
          Connection first = toFew.connect();
          Connection second = toMany.connect()) {
        List<RouterClient> askers = List.of(new RouterClient(first), new RouterClient(second));
        few.until("the short queue", () -> isBuilding(askers.get(0), FEW));
        many.until("the long queue", () -> isBuilding(askers.get(1), MANY));
        time(askers, 500, Duration.ZERO);

        System.out.printf(
            "| Asked | Requests | %d queued: median, p95 | %,d queued: median, p95 | Ratio of p95 |%n",
            FEW, MANY);
        System.out.println("|---|--:|--:|--:|--:|");
        print("without a pause", time(askers, 2000, Duration.ZERO));
        // As people ask: too seldom for an answer to profit from the one before.
        print("every 1.2 s", time(askers, 100, Duration.ofMillis(600)));
      }
    }
  }

  private static void serve(Bot bot, TestForge forge, int proposals) {
    for (int number = 0; number < proposals; number++) {
      forge.propose("change-" + number).approve();
    }
    bot.configure("[Tarmac]\nsandbox = none\n" + forge.section() + "verify_command = sleep 800\n");
    bot.serve();
  }

  private static boolean isBuilding(RouterClient asker, int queued) throws JMSException {
    var status = asker.ask(STATUS).status();
    return status.at("/targets/0/queued").asInt() == queued
        && status.at("/targets/0/builds/0").has("started_at");
  }

  /** Each asker's milliseconds, sorted. */
  private static double[][] time(List<RouterClient> askers, int requests, Duration pause)
      throws JMSException, InterruptedException {
    double[][] millis = new double[askers.size()][requests];
    for (int request = 0; request < requests; request++) {
      for (int asker = 0; asker < askers.size(); asker++) {
        Thread.sleep(pause.toMillis());
        long began = System.nanoTime();
        String answer = askers.get(asker).ask(STATUS).message();
        millis[asker][request] = (System.nanoTime() - began) / 1e6;
        assertThat(answer).contains("building change-");
      }
    }
    Arrays.stream(millis).forEach(Arrays::sort);
    return millis;
  }

  private static void print(String pace, double[][] millis) {
    System.out.printf(
        "| %s | %,d | %.1f, %.1f ms | %.1f, %.1f ms | %.2f |%n",
        pace,
        millis[0].length,
        percentile(millis[0], 50),
        percentile(millis[0], 95),
        percentile(millis[1], 50),
        percentile(millis[1], 95),
        percentile(millis[1], 95) / percentile(millis[0], 95));
  }

  private static double percentile(double[] sorted, int percent) {
    return sorted[(sorted.length * percent + 99) / 100 - 1];
  }
}

package io.tarmac4j.deploy.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.deploy.TempDirectory;
import io.tarmac4j.forge.github.standin.GitHubFixture;
import io.tarmac4j.forge.gitlab.standin.GitLabFixture;
import io.tarmac4j.forge.gitlab.standin.GitLabStandIn;
import io.tarmac4j.forge.standin.SiteServer;
import io.tarmac4j.forge.standin.StandIn;
import io.tarmac4j.forge.standin.StandInFixture;
import io.tarmac4j.forge.testing.PullFixture;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Counts what {@code tarmac serve} asks of a stand-in in a simulated hour. Arguments: {@code
 * github}, or {@code gitlab} and the limit of requests a minute that it states.
 */
public final class ApiQuota {
  private static final int OPEN = 200;
  private static final int LANDINGS = 50;
  private static final int MINUTES = 60;
  private static final int BUILD_MINUTES = 3;
  private static final Duration QUIET = Duration.ofMillis(1500);

  private final StandInFixture<?> people;
  private final StandIn site;
  private final int pacedAt;
  private final Deque<String> unapproved = new ArrayDeque<>();
  private int opened;

  private ApiQuota(StandInFixture<?> people, int pacedAt) {
    this.people = people;
    this.site = people.site;
    this.pacedAt = pacedAt;
  }

  public static void main(String[] arguments) throws Exception {
    boolean onGitLab = arguments.length > 0 && arguments[0].equals("gitlab");
    int limit = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 100;
    try (var scratch = new TempDirectory("tarmac-quota");
        StandInFixture<?> people =
            onGitLab ? new GitLabFixture(scratch.path()) : GitHubFixture.withToken(scratch.path());
        var bot = new Bot(scratch.path().resolve("bot"))) {
      if (people.site instanceof GitLabStandIn gitlab) {
        gitlab.requestsPerMinute = limit;
      }
      new ApiQuota(people, onGitLab ? limit * 7 / 10 : Integer.MAX_VALUE)
          .run(bot, scratch.path().resolve("minute"));
    }
  }

  private void run(Bot bot, Path minuteFile) {
    site.stepTime = Duration.ZERO;
    site.waitTime = Duration.ZERO;
    people.protect(1, List.of());
    IntStream.range(0, OPEN).forEach(i -> openOne());
    site.clock.advance(Duration.ofHours(1));
    Bot.write(minuteFile, "0");
    String build =
        "end=$(($(cat FILE) + %d)); until test \"0$(cat FILE)\" -ge $end; do sleep 0.2; done"
            .formatted(BUILD_MINUTES);
    bot.configure(
        "[Tarmac]\nsandbox = none\npoll_interval = 86400\nwebhook_secret = hush-hush\n"
            + people.section()
            + "batch_size = auto\nverify_command = "
            + build.replace("FILE", minuteFile.toString()));
    Instant started = site.clock.instant();
    bot.serve();
    people.addWebhook(bot.url("/"), "hush-hush");
    HttpRequest poll = site.webhooks.remove(0);
    awaitQuiet();
    site.clock.advance(Duration.ofMinutes(1));

    Instant begin = site.clock.instant();
    var approved = new ArrayList<String>();
    int minute = 0;
    while (minute < MINUTES
        || approved.stream().anyMatch(it -> !people.status(it).startsWith("success"))) {
      assertThat(minute).as("minutes until all have landed").isLessThan(2 * MINUTES);
      // The last approval comes early enough to land within the hour.
      while (approved.size()
          < Math.min(LANDINGS, (minute + 1) * LANDINGS / (MINUTES - 3 * BUILD_MINUTES))) {
        approved.add(approveOne());
        openOne();
      }
      site.webhooks.add(poll);
      site.sendWebhooks();
      site.webhooks.clear();
      awaitQuiet();
      Bot.write(minuteFile, String.valueOf(++minute));
      awaitQuiet();
      Duration left = Duration.between(site.clock.instant(), begin.plusSeconds(60L * minute));
      site.clock.advance(left.isNegative() ? Duration.ZERO : left);
    }
    assertThat(people.trunk().landed()).containsExactlyInAnyOrderElementsOf(approved);
    System.out.println(
        "| Span | Minutes | API requests | Not answered 304 | Writes | Git requests | Most in a minute, with Git | Refused by a limit |");
    System.out.println("|---|---|---|---|---|---|---|---|");
    print("The first poll", started, begin);
    print(LANDINGS + " landings", begin, site.clock.instant());
    site.server.log().stream()
        .filter(it -> !it.time().isBefore(begin))
        .collect(
            Collectors.groupingBy(
                it -> it.call().method() + " " + it.route() + " " + it.answer().status(),
                TreeMap::new,
                Collectors.counting()))
        .forEach((route, count) -> System.err.println(count + " " + route));
  }

  private void openOne() {
    String branch = "p" + opened++;
    people.fork().commit(branch).file(branch, "x").push();
    String number = people.open(true, branch, "main", "Add " + branch, "");
    people.comment(PullFixture.STRANGER, number, "Thanks for this.");
    unapproved.add(number);
  }

  private String approveOne() {
    String number = unapproved.remove();
    people.review(PullFixture.WRITER, number, true);
    people.comment(PullFixture.LANDER, number, "!land");
    return number;
  }

  /** A bot that is pacing itself is silent too, and the clock must not skip that wait. */
  private void awaitQuiet() {
    var seen = new AtomicInteger(-1);
    await()
        .pollDelay(Duration.ZERO)
        .during(QUIET)
        .atMost(Duration.ofMinutes(20))
        .until(
            () -> {
              Instant start = site.clock.instant().minusSeconds(63);
              List<SiteServer.Exchange> log = site.server.log();
              int count = log.size() + site.server.gitRequests().size();
              return seen.getAndSet(count) == count
                  && log.stream().filter(it -> it.time().isAfter(start)).count() < pacedAt;
            });
  }

  private void print(String span, Instant from, Instant to) {
    Predicate<Instant> within = time -> !time.isBefore(from) && time.isBefore(to);
    var calls = site.server.log().stream().filter(it -> within.test(it.time())).toList();
    List<Instant> git = site.server.gitRequests().stream().filter(within).toList();
    List<Instant> all =
        Stream.concat(calls.stream().map(SiteServer.Exchange::time), git.stream()).toList();
    long most =
        all.stream()
            .mapToLong(
                first ->
                    all.stream()
                        .filter(it -> !it.isBefore(first) && it.isBefore(first.plusSeconds(60)))
                        .count())
            .max()
            .orElse(0);
    System.out.printf(
        "| %s | %d | %d | %d | %d | %d | %d | %d |%n",
        span,
        Duration.between(from, to).toMinutes(),
        calls.size(),
        calls.stream().filter(it -> it.answer().status() != 304).count(),
        calls.stream().filter(it -> it.call().isWrite()).count(),
        git.size(),
        most,
        calls.stream()
            .filter(it -> it.answer().status() == 429 || it.answer().body().contains("rate limit"))
            .count());
  }
}

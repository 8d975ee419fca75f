package io.tarmac4j.deploy.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.forge.testing.TestRemote;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/** Pull requests from a fork, judged by an outside CI that posts statuses. */
final class PullWorkload implements Workload {
  private record Pull(String number, String file, boolean bad) {}

  final StatusCi ci;

  private final CiSite site;
  private final PullFixture pulls;
  private final IntPredicate isBad;
  private final List<Pull> all = new ArrayList<>();
  private final List<Pull> open = new ArrayList<>();
  private final Set<String> byHand = new HashSet<>();

  /** {@code isBad} is asked once for each pull request, counting from 0. */
  PullWorkload(CiSite site, IntPredicate isBad) throws IOException {
    this.site = site;
    this.pulls = site.pulls();
    this.isBad = isBad;
    byHand.add(pulls.trunk().tip());
    this.ci = new StatusCi(site);
  }

  @Override
  public String section() {
    return pulls.section() + "ci_checks = build, test\nbatch_size = auto\nparallel_builds = 3\n";
  }

  @Override
  public void fillTo(int count) {
    while (all.size() < count) {
      String branch = "p" + all.size();
      boolean bad = isBad.test(all.size());
      String file = (bad ? "broken-" : "") + branch + ".txt";
      String head = pulls.fork().commit(branch).file(file, branch).push();
      String title = "Add " + branch + (all.size() % 3 == 0 ? " [skip ci]" : "");
      var pull = new Pull(pulls.open(true, branch, "main", title, ""), file, bad);
      pulls.comment(PullFixture.LANDER, pull.number, "!land " + head);
      all.add(pull);
      open.add(pull);
    }
  }

  /** It is repeated if it loses a race with the bot. */
  @Override
  public void pushByHand() {
    String path = "by-hand-" + byHand.size();
    await().atMost(Bot.PATIENCE).untilAsserted(() -> byHand.add(site.pushByHand(path)));
  }

  @Override
  public void forgeDown(boolean down) {
    pulls.outage(down);
  }

  @Override
  public void loseNextPushAnswer() {
    site.loseNextPushAnswer();
  }

  /** It asks about the oldest few only, to spare the server. */
  @Override
  public int open() {
    open.subList(0, Math.min(3, open.size()))
        .removeIf(
            pull ->
                pull.bad ? !rejections(pull).isEmpty() : pulls.state(pull.number).equals("merged"));
    return open.size();
  }

  @Override
  public boolean allAnnouncedIn(String output) {
    return all.stream().allMatch(pull -> pull.bad || output.contains("/" + pull.file));
  }

  @Override
  public String audit() {
    await("no staging branch")
        .atMost(Bot.PATIENCE)
        .pollInterval(Duration.ofSeconds(1))
        .until(
            () -> pulls.trunk().refs().keySet().stream().noneMatch(it -> it.contains("tarmac/")));
    TestRemote trunk = pulls.trunk();
    List<String> good = all.stream().filter(pull -> !pull.bad).map(Pull::number).toList();
    assertThat(trunk.landed()).as("landed once").containsExactlyInAnyOrderElementsOf(good);
    for (Pull pull : all) {
      assertThat(pulls.state(pull.number)).as("%s", pull).isEqualTo(pull.bad ? "open" : "merged");
      assertThat(pulls.comments(pull.number).values()).as("%s", pull).doesNotHaveDuplicates();
      assertThat(rejections(pull))
          .as("%s", pull)
          .hasSize(pull.bad ? 1 : 0)
          .allMatch(text -> text.contains("test (failure) https://ci.example.org/runs/1"));
    }
    List<String> history = trunk.log().stream().map(commit -> commit.name()).toList();
    await("a webhook for each of trunk's commits")
        .atMost(Bot.PATIENCE)
        .untilAsserted(() -> assertThat(pushed(history)).containsAll(history));
    var byBot = ci.moves.stream().filter(move -> !byHand.contains(move.to())).toList();
    assertThat(byBot)
        .as("the bot's pushes")
        .allMatch(move -> ci.hasPassedTheTreeOf(move.to()))
        .allMatch(move -> history.contains(move.from()) && history.contains(move.to()));
    return """
    | Pull requests | %d |
    | Landed, each once | %d |
    | Rejected, each with one comment | %d |
    | Builds in the CI | %d |
    | Pushes by the bot, each of a tree that passed | %d |
    | Staging branches left | 0 |
    """
        .formatted(all.size(), good.size(), all.size() - good.size(), ci.builds(), byBot.size());
  }

  private Set<String> pushed(List<String> history) {
    Set<String> commits = new HashSet<>(byHand);
    for (StatusCi.Move move : ci.moves) {
      commits.addAll(
          history.subList(history.indexOf(move.from()) + 1, history.indexOf(move.to()) + 1));
    }
    return commits;
  }

  private List<String> rejections(Pull pull) {
    return pulls.comments(pull.number).values().stream()
        .filter(text -> text.contains("The CI failed"))
        .toList();
  }

  @Override
  public void close() {
    site.close();
  }
}

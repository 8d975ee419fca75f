package io.tarmac4j.deploy.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.GitHttpServer;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Proposals on plain Git over HTTP, verified by a command. */
final class PlainGitWorkload implements Workload {
  private final GitHttpServer git = GitHttpServer.start();
  private final String url;
  private final TestForge forge;
  private final TestRemote trunk;
  private final Random random;
  private final Path verified;
  private final Path pushes;
  private final List<TestProposal> all = new ArrayList<>();
  private final List<TestProposal> good = new ArrayList<>();
  private final List<TestProposal> bad = new ArrayList<>();
  private final List<List<TestProposal>> rivals = new ArrayList<>();
  private final Set<String> byHand = new HashSet<>();

  PlainGitWorkload(Path home, Random random) {
    this.forge = TestForge.create(home);
    this.trunk = forge.remote();
    this.random = random;
    this.verified = home.resolve("verified");
    this.pushes = home.resolve("pushes");
    trunk.hook("post-receive", "grep refs/heads/main >>'" + pushes + "'; true");
    byHand.add(trunk.tip());
    this.url = git.serve("gadget.git", trunk);
  }

  @Override
  public void forgeDown(boolean down) {
    git.unavailable(down);
  }

  @Override
  public void loseNextPushAnswer() {
    git.loseNextPushAnswer();
  }

  @Override
  public void close() {
    git.close();
  }

  /** The command takes a while, so that faults find builds running. */
  @Override
  public String section() {
    return """
    [git:gadget]
    url = %s
    batch_size = auto
    parallel_builds = 3
    sandbox = none
    verify_command = sleep 0.5; ! grep -l Broken *.txt && git rev-parse HEAD^{tree} >>'%s'
    """
        .formatted(url, verified);
  }

  /** Most are good, some bad, dependent or in conflict. */
  @Override
  public void fillTo(int count) {
    while (all.size() < count) {
      int kind = random.nextInt(20);
      if (kind < 2) {
        var broken = next();
        bad.add(broken.file(broken.id() + ".txt", "Broken").approve());
      } else if (kind == 2 && all.size() + 2 <= count) {
        String file = "shared-" + all.size();
        var pair = List.of(next().file(file, "ours"), next().file(file, "theirs"));
        pair.forEach(TestProposal::approve);
        rivals.add(pair);
      } else if (kind == 3 && !good.isEmpty()) {
        good.add(next().after(good.get(good.size() - 1)).approve());
      } else {
        good.add(next().approve());
      }
    }
  }

  @Override
  public void pushByHand() {
    byHand.add(trunk.commit("main").file("NEWS", "by hand " + byHand.size()).push());
  }

  @Override
  public int open() {
    return forge.forge().approved().size();
  }

  @Override
  public boolean allAnnouncedIn(String output) {
    return forge.landed().stream().allMatch(landed -> output.contains("Add " + landed + "\n"));
  }

  @Override
  public String audit() throws IOException {
    List<TestProposal> landed = forge.landed();
    assertThat(landed).as("landed once").doesNotHaveDuplicates();
    assertThat(landed).as("none lost or wrongly rejected").containsAll(good);
    assertThat(landed).as("nothing broken landed").noneMatch(bad::contains);
    assertThat(rivals)
        .allMatch(pair -> landed.contains(pair.get(0)) != landed.contains(pair.get(1)));
    for (TestProposal proposal : all) {
      boolean merged = landed.contains(proposal);
      assertThat(proposal.status())
          .as("%s", proposal)
          .isEqualTo(merged ? Status.MERGED : Status.NEEDS_REVIEW);
      assertThat(proposal.comments())
          .as("the comments on %s", proposal)
          .doesNotHaveDuplicates()
          .filteredOn(comment -> !comment.startsWith("Skipped"))
          .hasSize(merged ? 0 : 1);
    }
    List<String> passed = Files.readAllLines(verified);
    List<String> history = trunk.log().stream().map(commit -> commit.name()).toList();
    Set<String> explained = new HashSet<>(byHand);
    List<String> moves = Files.readAllLines(pushes);
    for (String move : moves) {
      String[] oldAndNew = move.split(" ", 3);
      assertThat(passed).as("verified before the push " + move).contains(trunk.tree(oldAndNew[1]));
      assertThat(history).as("no push was forced").containsSubsequence(oldAndNew[0], oldAndNew[1]);
      explained.addAll(
          history.subList(history.indexOf(oldAndNew[0]) + 1, history.indexOf(oldAndNew[1]) + 1));
    }
    assertThat(history).as("trunk's commits").containsExactlyInAnyOrderElementsOf(explained);
    return """
    | Proposals | %d |
    | Landed, each once | %d |
    | Rejected, each with one comment | %d broken, %d in conflict |
    | Pushes by the bot, each of a verified tree | %d |
    """
        .formatted(all.size(), landed.size(), bad.size(), rivals.size(), moves.size());
  }

  private TestProposal next() {
    TestProposal proposal = forge.propose("p" + all.size());
    all.add(proposal);
    return proposal;
  }
}

package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.merger.mirror.CommitGraph;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A mirror that began with {@code history_depth}, against a full one. */
class ShortHistoryTest extends MergerStory {
  @Test
  void aRecentBranchLandsWithoutTheOldHistoryWhichBuildsDoNotSee() {
    String old = grow(12);
    grow(6);
    configure("history_depth = 4\nverify_command = test $(git rev-list --count origin/main) -le 7");

    land(forge.propose("one").approve());
    land(forge.propose("two").approve());

    assertThat(remote.landed()).containsExactly("one", "two");
    assertThat(TestRemote.empty(mirror()).git().run("cat-file", "-e", old).ok()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"merge", "squash", "rebase"})
  void branchesFromBeyondTheHorizonLandOnceWithTheSameTree(String method) {
    grow(3);
    var early = forge.propose("early").approve();
    var late = forge.propose("late").approve();
    configure("merge_method = " + method);
    Job.Land landedLongAgo = passed(early);
    String commit = landings(run(landedLongAgo)).get(0).commit();
    remote.deleteBranch("early");
    grow(20);
    String tree = as(Outcome.Passed.class, build(late)).stack().tree();

    configure("history_depth = 2\nmerge_method = " + method);
    assertThat(landings(run(landedLongAgo)).get(0).commit()).isEqualTo(commit);
    configure("history_depth = 2\nmerge_method = " + method);
    land(late);

    assertThat(remote.tree("main")).isEqualTo(tree);
    assertThat(remote.landed()).containsExactly("early", "late");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void ancestryInARandomHistoryIsThatOfAFullMirror(int seed) throws IOException {
    var random = new Random(seed);
    var commits = new ArrayList<>(List.of(remote.tip()));
    for (int i = 0; i < 40; i++) {
      var commit = remote.commit(random.nextInt(3) == 0 ? "side" + i : "main").file("f" + i, "x");
      String earlier = commits.get(Math.max(0, commits.size() - 1 - random.nextInt(12)));
      commits.add((random.nextInt(3) == 0 ? commit.merging(earlier) : commit).push());
    }
    var trunk = new Branch(Remote.at(remote.url()), "refs/heads/main");
    Mirror full = Mirror.open(remote.path());
    for (int i = 0; i < 2; i++) {
      String from = commits.get(commits.size() - 1 - random.nextInt(i == 0 ? 5 : 40));
      remote.commit("source" + i).from(from).file("own", "own").push();
      Mirror shallow = Mirror.open(temp.resolve("shallow" + i));
      shallow.follow(trunk, 1 + random.nextInt(8));
      ObjectId tip = shallow.fetch(trunk).orElseThrow();
      ObjectId source =
          shallow.fetch(new Branch(trunk.remote(), "refs/heads/source" + i)).orElseThrow();

      assertThat(answers(shallow.history(), tip, source))
          .isEqualTo(answers(full.history(), tip, source));
      shallow.close();
    }
    full.close();
  }

  @Test
  void aBranchMergedByHandLongAgoAndDeletedHasLanded() {
    var proposal = forge.propose("early").approve();
    Job.Land job = passed(proposal);
    String merge =
        remote
            .commit("main")
            .merging("early")
            .file("early.txt", remote.files("early").get("early.txt"))
            .push();
    remote.deleteBranch("early");
    grow(6);
    configure("history_depth = 2");

    assertThat(landings(run(job)).get(0).commit()).isEqualTo(merge);
  }

  @Test
  void withoutTheKeyAShortMirrorFetchesTheRest() {
    grow(5);
    configure("history_depth = 2");
    build();
    assertThat(mirror().resolve("shallow")).exists();
    jobs.close();

    configure("");
    build();

    assertThat(mirror().resolve("shallow")).doesNotExist();
  }

  private static List<Object> answers(CommitGraph history, ObjectId tip, ObjectId source)
      throws IOException {
    return List.of(
        Set.copyOf(history.mergeBases(tip, source)),
        Set.copyOf(history.added(tip, source)),
        history.mainline(source, tip),
        history.mainline(tip, 15));
  }

  private String grow(int commits) {
    for (int i = 0; i < commits; i++) {
      remote.commit("main").file("NEWS", remote.tip()).push();
    }
    return remote.tip();
  }
}

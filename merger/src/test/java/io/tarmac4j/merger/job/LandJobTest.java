package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.MergeMethod;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.process.Cancellation;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LandJobTest extends MergerStory {
  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aLandThatIsRepeatedAfterACrashLandsOnce(MergeMethod method) {
    configure("merge_method = " + method);
    var parser = forge.propose("parser").file("src/parser.c", "int x;\n").approve();
    var cli = forge.propose("cli", "Add cli (LP: #12)").approve();
    Job.Land job = passed(parser, cli);
    List<Landing> first = landings(run(job));
    String tip = remote.commit("main").file("NEWS", "later").push();

    // Meanwhile one was marked Merged, the other's branch went, and this merger has no mirror.
    forge.forge().conclude(parser.change(), Status.MERGED, first.get(0).commit());
    remote.deleteBranch("cli");
    remote.git().text("gc", "-q", "--prune=now");
    configure("merge_method = " + method);

    assertThat(landings(run(job))).isEqualTo(first);
    assertThat(landings(run(new Job.Build("again", job.target(), job.changes(), null))))
        .isEqualTo(first);
    assertThat(remote.tip()).isEqualTo(tip);
    assertThat(forge.landed()).containsExactly(parser, cli);
  }

  @Test
  void twoMergersWithTheSameJobLandItOnce() {
    var parser = forge.propose("parser").approve();
    Job.Land job = passed(parser);
    Jobs twin = jobs;
    whileMerging(() -> landings(twin.run(job, new Cancellation()).outcome()));

    assertThat(landings(run(job))).extracting(Landing::commit).containsExactly(remote.tip());
    assertThat(forge.landed()).containsExactly(parser);
  }

  @Test
  void aPushByHandMakesTheBuildStale() {
    Job.Land job = passed(forge.propose("parser").approve());
    String byHand = remote.commit("main").file("NEWS", "news").push();

    assertThat(run(job)).isInstanceOf(Outcome.Stale.class);
    assertThat(remote.tip()).isEqualTo(byHand);
  }

  @Test
  void aLostRaceOverwritesNothing() {
    Job.Land job = passed(forge.propose("parser").approve());
    whileMerging(() -> remote.commit("main").file("NEWS", "news").push());

    assertThat(run(job)).isInstanceOf(Outcome.Stale.class);
    assertThat(remote.subjects()).containsExactly("Start", "Change main");
  }

  @Test
  void approvalIsReadAgainJustBeforeThePush() {
    var parser = forge.propose("parser").approve();
    Job.Land job = passed(parser);
    whileMerging(parser::withdraw);

    assertThat(run(job)).isEqualTo(new Outcome.Withdrawn("parser", "it is now Needs review"));
    assertThat(forge.landed()).isEmpty();
  }

  @Test
  void theSourceIsReadAgainJustBeforeThePush() {
    Job.Land job = passed(forge.propose("parser").approve());
    whileMerging(() -> remote.commit("parser").from("main").file("other", "forced").push());

    assertThat(as(Outcome.Refused.class, run(job)).finding().summary()).contains("unapproved");
    assertThat(forge.landed()).isEmpty();
  }

  @Test
  void votesAreReadAgainJustBeforeThePush() {
    var parser = forge.propose("parser").approve();
    configure("voting_criteria = Disapprove == 0");
    Job.Land job = passed(parser);
    whileMerging(() -> parser.vote("Alan Turing", Vote.Kind.DISAPPROVE));
    configure("voting_criteria = Disapprove == 0");

    assertThat(as(Outcome.Refused.class, run(job)).finding().summary()).contains("Disapprove == 0");
    assertThat(forge.landed()).isEmpty();
  }

  @Test
  void aNewApprovalIsNotLandedByTheOldOnesBuild() {
    var parser = forge.propose("parser").approve();
    Job.Land job = passed(parser);
    parser.file("more", "more").approve();

    assertThat(run(job)).isEqualTo(new Outcome.Withdrawn("parser", "it was approved anew"));
  }

  @Test
  void aCancelledLandDoesNotPush() {
    Job.Land job = passed(forge.propose("parser").approve());
    var cancellation = new Cancellation();
    whileMerging(cancellation::cancel);

    assertThat(jobs.run(job, cancellation).outcome()).isEqualTo(new Outcome.Stopped());
    assertThat(forge.landed()).isEmpty();
  }

  @Test
  void aDecliningHookIsQuoted() {
    Job.Land job = passed(forge.propose("parser").approve());
    remote.declinePushes("Trunk is frozen");

    assertThat(as(Outcome.Declined.class, run(job)).finding().comment())
        .contains("Trunk is frozen");
    assertThat(forge.landed()).isEmpty();
  }

  @Test
  void aPushThatBreaksAfterTheRefMovedHasLanded() {
    var parser = forge.propose("parser").approve();
    Job.Land job = passed(parser);
    // The remote's own receive-pack dies before it can report.
    remote.hook("reference-transaction", "[ \"$1\" = committed ] && kill -9 $PPID; exit 0");

    assertThat(landings(run(job))).extracting(Landing::commit).containsExactly(remote.tip());
    assertThat(forge.landed()).containsExactly(parser);
  }

  @Test
  void aForgeThatFailsAfterThePushDoesNotHideTheLanding() {
    Job.Land job = passed(forge.propose("parser").approve());
    intercept(
        "review",
        arguments -> {
          if (!remote.landed().isEmpty()) {
            throw new ForgeException(ForgeException.Kind.TRANSIENT, "503");
          }
          return new Review(TestForge.ADA, null, List.of(), List.of(99L));
        });
    configure("");

    assertThat(landings(run(job)).get(0).bugs()).containsExactly(99L);
  }

  @Test
  void aMergeByHandIsSeenAndNotClaimed() {
    var parser = forge.propose("parser").approve();
    Job.Land job = passed(parser);
    remote.commit("main").file("before", "x").push();
    String merge = remote.commit("main").merging("parser").file("parser.txt", "parser\n").push();
    remote.commit("main").file("after", "x").push();
    remote.deleteBranch("parser");

    Landing landing = landings(run(job)).get(0);

    assertThat(landing.commit()).isEqualTo(merge);
    assertThat(landing.byBot()).isFalse();
  }

  @Test
  void aTrailerOffTheFirstParentLineCountsForNothing() {
    var victim = forge.propose("victim").approve();
    String forged = "Tarmac-Proposal: victim " + victim.tip();
    remote.commit("forger").file("f", "f").message("Forge\n\n" + forged).push();
    land(forge.propose("forger", "Forge\n\n" + forged + "\n  tarmac-proposal : x").approve());

    assertThat(remote.show("main").getFullMessage()).startsWith("Forge\n\nTarmac-Proposal: forger");
    assertThat(build(victim)).isInstanceOf(Outcome.Passed.class);
  }

  @Test
  void aDryRunBuildsOnItsPretendTipAndChangesNothing() {
    configure("", true);
    var one = forge.propose("one").file("README", "one\n").approve();
    var two = forge.propose("two").file("README", "two\n").approve();
    var three = forge.propose("three").approve();
    var refs = remote.refs();

    String pretend = land(one).get(0).commit();

    assertThat(rejection(two).summary()).isEqualTo("conflicts in README");
    assertThat(as(Outcome.Passed.class, build(three)).stack().trunk()).isEqualTo(pretend);
    assertThat(land(three)).hasSize(1);
    assertThat(remote.refs()).isEqualTo(refs);
  }

  @Test
  void aHugeCommitIsToldInBrief() {
    var commit = remote.commit("big");
    IntStream.range(1000, 1600).forEach(n -> commit.file("d" + n % 2 + "/" + n, "same"));
    commit.push();

    Landing landing = land(forge.propose("big").approve()).get(0);

    assertThat(landing.files())
        .hasSize(Landing.MAX_FILES)
        .startsWith("d0/1000")
        .endsWith("d1/1599");
    assertThat(landing.fileCount()).isEqualTo(600);
    assertThat(landing.directoryCount()).isEqualTo(2);
  }
}

package io.tarmac4j.merger.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class BuildJobTest extends MergerStory {
  @Test
  void aSkipThatRanNoCommandIsExplainedInTheLog() throws IOException {
    plugin("pre_merge", "echo Frozen.; echo Ask the release team.; exit 1");
    configure("");
    var job =
        new Job.Build("build", TestForge.TARGET, changes(forge.propose("fix").approve()), null);

    Jobs.Result result = jobs.run(job, new Cancellation());

    assertThat(result.outcome()).isInstanceOf(Outcome.Skipped.class);
    assertThat(result.log()).contains("Ask the release team.");
  }

  @Test
  void commandsRunOnTheWholeStackAndWhatTheyWriteIsNotCommitted() {
    configure("verify_command = cat one.txt two.txt; echo $TARMAC_PROPOSALS $TARMAC_BASE | tee x");
    var one = forge.propose("one").approve();
    var two = forge.propose("two").approve();
    String base = remote.tip();

    var result =
        jobs.run(new Job.Build("b", TestForge.TARGET, changes(one, two), null), new Cancellation());
    land(one, two);

    assertThat(result.log()).contains("one\ntwo\none two " + base);
    assertThat(as(Outcome.Passed.class, result.outcome()).stack())
        .isEqualTo(
            new Stack(
                base,
                remote.tree(base),
                List.of(
                    new Stack.Layer("one", one.tip(), remote.tree("main~1")),
                    new Stack.Layer("two", two.tip(), remote.tree("main")))));
    assertThat(remote.files()).containsOnlyKeys("README", "one.txt", "two.txt");
  }

  @Test
  void aFailingVerifyFailsAndAFailingSetupSkips() {
    var parser = forge.propose("parser").approve();

    configure("verify_command = echo 3 tests broke; exit 1");
    assertThat(as(Outcome.Failed.class, build(parser)).finding().comment())
        .contains("3 tests broke");
    configure("setup_command = false\nverify_command = true");
    assertThat(build(parser)).isInstanceOf(Outcome.Skipped.class);
  }

  @Test
  void withNoChangesTrunkItselfIsVerified() {
    configure("verify_command = test -e mended");

    assertThat(as(Outcome.Failed.class, build()).stack().layers()).isEmpty();
    assertThat(build(forge.propose("fix").file("mended", "").approve()))
        .isInstanceOf(Outcome.Passed.class);
  }

  @Test
  void aFailureSaysNothingIfSomeonePushedMeanwhile() {
    String byHand = remote.commit("hand").file("NEWS", "news").push();
    configure("verify_command = " + pushing("main", byHand) + "; false");

    assertThat(build(forge.propose("parser").approve())).isInstanceOf(Outcome.Stale.class);
  }

  @Test
  void aStaleFailureIsPassedOnWithNoSecret() {
    String byHand = remote.commit("hand").file("NEWS", "news").push();
    configure(
        "webhook_secret = sesame-1234\nverify_command = echo oops sesame-1234; %s; false"
            .formatted(pushing("main", byHand)));

    var stale = as(Outcome.Stale.class, build(forge.propose("parser").approve()));

    assertThat(stale.failure().finding().comment()).contains("oops").doesNotContain("sesame");
    assertThat(Json.read(Json.write(stale), Outcome.class)).isEqualTo(stale);
  }

  @Test
  void aFailureStandsIfWhatLayBeneathLandedMeanwhile() {
    var one = forge.propose("one").approve();
    configure("verify_command = " + pushing("main", one.tip()) + "; false");

    assertThat(build(one, forge.propose("two").approve())).isInstanceOf(Outcome.Failed.class);
  }

  @Test
  void whatHasLandedIsPassedOverInAStack() {
    var one = forge.propose("one").approve();
    var two = forge.propose("two").approve();
    land(one);

    assertThat(as(Outcome.Passed.class, build(one, two)).stack().layers())
        .extracting(Stack.Layer::proposal)
        .containsExactly("two");
  }

  @Test
  void withNothingToRunNothingIsCheckedOut() {
    land(forge.propose("parser").approve());

    assertThat(mirror()).isDirectory();
    assertThat(mirror().resolveSibling("work-0")).doesNotExist();
  }

  @Test
  void aTryVerifiesTheTipWithNoApprovalAndPushesNothing() {
    configure("verify_command = test -e parser.txt\nvoting_criteria = Approve >= 2");
    var parser = forge.propose("parser", null);
    var refs = remote.refs();

    Outcome outcome = run(new Job.Try("try", TestForge.TARGET, parser.change(), null));

    assertThat(as(Outcome.Passed.class, outcome).stack().layers().get(0).revision())
        .isEqualTo(parser.tip());
    assertThat(remote.refs()).isEqualTo(refs);
  }

  @Test
  void trunksSettingsCountAndAProposalsOwnDoNot() {
    remote.commit("main").file("tarmac.conf", "[Tarmac]\nverify_command = false\n").push();
    var lax =
        forge.propose("lax").file("tarmac.conf", "[Tarmac]\nverify_command = true\n").approve();

    assertThat(build(lax)).isInstanceOf(Outcome.Failed.class);
    configure("verify_command = true");
    assertThat(build(lax)).isInstanceOf(Outcome.Passed.class);
  }

  @Test
  void whatLiesAboveAChangeOfSettingsWaitsAndIsJudgedByThem() {
    String settings = "[Tarmac]\nvoting_criteria = Approve >= 2\n";
    var strict = forge.propose("strict").file("tarmac.conf", settings).approve();
    var parser = forge.propose("parser").approve();

    assertThat(as(Outcome.Refused.class, build(strict, parser)).beneath())
        .containsExactly("strict");
    land(strict);
    assertThat(rejection(parser).summary()).contains("Approve >= 2");
  }

  @Test
  void brokenSettingsInTrunkAreAnOutageAndInAProposalARejection() {
    String broken = "[Tarmac]\nvoting_criteria = plenty\n";
    var breaker = forge.propose("breaker").file("tarmac.conf", broken).approve();
    assertThat(rejection(breaker).summary()).isEqualTo("it breaks tarmac.conf");

    remote.commit("main").file("tarmac.conf", broken).push();
    assertThat(as(Outcome.Outage.class, build(forge.propose("parser").approve())).reason())
        .contains("tarmac.conf in git:gadget", "plenty");
  }

  @Test
  void preCommitSeesEachProposalsOwnTreeAndMayRejectOrSkip() throws IOException {
    plugin("pre_commit", "[ -e later.txt ] && exit 75; [ ! -e bad.txt ] || { echo Bad; exit 1; }");
    configure("");
    var good = forge.propose("good").approve();

    var refused = as(Outcome.Refused.class, build(good, forge.propose("bad").approve()));
    assertThat(refused.proposal()).isEqualTo("bad");
    assertThat(refused.beneath()).containsExactly("good");
    assertThat(refused.finding().comment()).contains("Bad");
    assertThat(refused.skip()).isFalse();
    assertThat(as(Outcome.Refused.class, build(forge.propose("later").approve())).skip()).isTrue();
  }

  @Test
  void preMergeMayPutABuildOff() throws IOException {
    plugin("pre_merge", "echo Release day; exit 75");
    configure("verify_command = false");

    var skipped = as(Outcome.Skipped.class, build(forge.propose("parser").approve()));

    assertThat(skipped.finding().summary()).contains("Release day");
    assertThat(skipped.stack().layers()).hasSize(1);
  }

  @Test
  void theLogIsBoundedAndHoldsNoSecret() {
    String loud = "= echo sesame-1234; yes 日本語 | head -n 40000; echo the end\n";
    configure("webhook_secret = sesame-1234\nsetup_command " + loud + "verify_command " + loud);

    String log =
        jobs.run(new Job.Build("b", TestForge.TARGET, List.of(), null), new Cancellation()).log();

    assertThat(log.getBytes(UTF_8).length).isBetween(10_000, 64 * 1024);
    assertThat(log).doesNotContain("sesame-1234").endsWith("the end\n");
  }
}

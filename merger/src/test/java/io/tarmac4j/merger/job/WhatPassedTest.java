package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.MergeMethod;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.RulesDigest;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A pass holds only for the rules and the texts that were judged. */
class WhatPassedTest extends MergerStory {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "verify_command = false",
        "setup_command = true",
        "fixup_command = true",
        "voting_criteria = Disapprove == 0",
        "allowed_contributors = *",
        "merge_method = squash",
        "commit_message_template = <commit_message>",
      })
  void aRuleThatChangesBetweenPassAndPushMeansANewBuild(String rule) {
    Job.Land job = passed(forge.propose("parser").approve());
    configure(rule);

    assertStale(job, "the rules have changed since the build");
  }

  @Test
  void soDoesAPluginThatIsAddedOrEditedEvenWithoutARestart() throws IOException {
    var parser = forge.propose("parser").approve();
    Job.Land withoutPlugin = passed(parser);
    plugin("pre_commit", "exit 0");
    configure("");
    assertStale(withoutPlugin, "the rules have changed since the build");

    Job.Land withLaxPlugin = passed(parser);
    plugin("pre_commit", "exit 1");
    assertStale(withLaxPlugin, "the rules have changed since the build");
  }

  @Test
  void soDoesAPushToTrunksSettingsThatLeavesTheMergedTreeTheSame() {
    String settings = "[Tarmac]\nvoting_criteria = Disapprove == 0\n";
    Job.Land job = passed(forge.propose("parser").file("tarmac.conf", settings).approve());
    remote.commit("main").file("tarmac.conf", settings).push();

    assertStale(job, "the rules have changed since the build");
  }

  @Test
  void aPassWithNoDigestIsBuiltAgainUnlessItHasLanded() {
    Job.Land job = passed(forge.propose("parser").approve());
    var released = new Job.Land("l", job.target(), job.changes(), job.tree(), null, null);

    assertStale(released, "the build does not say which rules it passed");
    assertThat(landings(run(job))).isEqualTo(landings(run(released)));
  }

  @Test
  void aMergerThatDiffersOnlyInItsMachinesSettingsLandsThePass() {
    Job.Land job = passed(forge.propose("parser").approve());
    configure("sandbox_network = false\nverify_command_timeout = 5\ngit_token = hunter2222");

    assertThat(landings(run(job))).hasSize(1);
  }

  @Test
  void aMergerWithAnotherConfigRefusesEveryKindOfBuildAndLanding() {
    configure("verify_command = true");
    RulesDigest routers = rules();
    var parser = forge.propose("parser").approve();
    Job.Land land = passed(parser);
    List<Job> all =
        List.of(
            new Job.Build("b", land.target(), land.changes(), routers),
            new Job.Try("t", land.target(), parser.change(), routers),
            new Job.Land("l", land.target(), land.changes(), land.tree(), routers, land.pass()));
    Jobs matching = jobs;
    configure("");

    for (Job job : all) {
      assertThat(as(Outcome.Outage.class, run(job)).reason())
          .startsWith("the configs differ")
          .contains("commands", "git:gadget");
    }
    assertThat(forge.landed()).isEmpty();
    jobs = matching;
    assertThat(landings(run(all.get(2)))).hasSize(1);
  }

  @Test
  void aMergerMustHaveTheRoutersPluginsButMayHaveItsOwn() throws IOException {
    Jobs without = jobs;
    var plain = new Job.Build("b", TestForge.TARGET, List.of(), rules());
    plugin("pre_commit", "exit 0");
    configure("");
    var guarded = new Job.Build("b", TestForge.TARGET, List.of(), rules());

    assertThat(run(plain)).isInstanceOf(Outcome.Passed.class);
    assertThat(run(guarded)).isInstanceOf(Outcome.Passed.class);
    jobs = without;
    assertThat(as(Outcome.Outage.class, run(guarded)).reason()).contains("different plugins");
  }

  @Test
  void aMessageEditedDuringTheBuildIsJudgedAgain() throws IOException {
    plugin("pre_commit", "! git log -1 --format=%B | grep -q WIP");
    configure("");
    var parser = forge.propose("parser").approve();
    Job.Land job = passed(parser);
    parser.message("WIP: do not land");

    assertStale(job, "parser has changed since the build");
    assertThat(rejection(parser).summary()).contains("plugin guard");
  }

  @Test
  void soIsOneEditedJustBeforeThePush() {
    var parser = forge.propose("parser").approve();
    Job.Land job = passed(parser);
    whileMerging(() -> parser.message("Something else"));

    assertStale(job, "parser has changed since the build");
  }

  @Test
  void soIsAMessageThatTheTemplateNowRendersDifferently() {
    configure("commit_message_template = [r=<approved_by_nicks>] <commit_message>");
    var parser = forge.propose("parser").approve();
    Job.Land job = passed(parser);
    parser.vote("Alan Turing", Vote.Kind.APPROVE);

    assertStale(job, "parser has changed since the build");
  }

  @Test
  void aPrerequisiteAddedDuringTheBuildHoldsTheProposalUntilItHasLanded() {
    var lexer = forge.propose("lexer");
    var parser = forge.propose("parser").approve();
    Job.Land job = passed(parser);
    parser.after("lexer");

    var finding = new Finding("its prerequisite lexer has not landed", "");
    var waits = new Outcome.Refused("parser", List.of(), finding, true);
    assertThat(run(job)).isEqualTo(waits);
    lexer.approve();
    assertThat(build(parser)).isEqualTo(waits);
    land(lexer);
    land(parser);
    assertThat(forge.landed()).containsExactly(lexer, parser);
  }

  @Test
  void aPrerequisiteThatLandedWithoutACommitHoldsNothing() {
    configure("merge_method = squash");
    var lexer = forge.propose("lexer").approve();
    var parser = forge.propose("parser").after("lexer").approve();
    remote.commit("main").file("lexer.txt", "lexer\n").message("The same by hand").push();

    assertThat(land(parser)).hasSize(1);
    assertThat(lexer.status()).isEqualTo(Status.APPROVED);
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aStackedPassStillHoldsWhenTheProposalBeneathHasLanded(MergeMethod method) {
    configure("merge_method = " + method);
    var lexer = forge.propose("lexer").approve();
    var parser = forge.propose("parser").after(lexer).approve();
    Outcome both = build(lexer, parser);
    land(lexer);

    assertThat(landings(run(landJob(TestForge.TARGET, changes(parser), both)))).hasSize(1);
  }

  @Test
  void aProposalThatTheBuildLeftOutIsNotCoveredByItsPass() {
    var lexer = forge.propose("lexer").approve();
    var parser = forge.propose("parser").approve();
    String start = remote.tip();
    land(lexer);
    Job.Land job = passed(lexer, parser);
    remote.set("main", start);

    assertStale(job, "lexer has changed since the build");
  }

  @ParameterizedTest
  @ValueSource(strings = {"verify_command = ture", "verify_command = true\nsetup_command = ture"})
  void aProposalThatBreaksTheTreesOwnCommandsFails(String commands) {
    remote.commit("main").file("tarmac.conf", "[Tarmac]\nverify_command = true\n").push();
    var typo = forge.propose("typo").file("tarmac.conf", "[Tarmac]\n" + commands).approve();

    Finding finding = as(Outcome.Failed.class, build(typo)).finding();
    assertThat(finding.summary())
        .matches("with the proposed tarmac.conf, \\w+ failed with status 127");
    assertThat(finding.comment()).contains("$ ture");
  }

  @Test
  void aFirstCommandIsRunTooUnlessTheOperatorOverridesIt() {
    var first =
        forge.propose("first").file("tarmac.conf", "[Tarmac]\nverify_command = false\n").approve();

    assertThat(build(first)).isInstanceOf(Outcome.Failed.class);
    configure("verify_command = true");
    assertThat(build(first)).isInstanceOf(Outcome.Passed.class);
  }

  @Test
  void newCommandsRunInACleanTreeAndUnchangedOnesRunOnce() {
    String settings = "[Tarmac]\nverify_command = touch built\n";
    remote.commit("main").file("tarmac.conf", settings).push();
    var comment = forge.propose("comment").file("tarmac.conf", settings + "# why\n").approve();
    var other =
        forge.propose("other").file("tarmac.conf", "[Tarmac]\nverify_command = ! test -e built\n");

    assertThat(log(comment)).isEqualTo("$ touch built\n");
    assertThat(log(other.approve())).isEqualTo("$ touch built\n$ ! test -e built\n");
  }

  private String log(TestProposal proposal) {
    var result =
        jobs.run(new Job.Build("b", TestForge.TARGET, changes(proposal), null), new Cancellation());
    assertThat(result.outcome()).isInstanceOf(Outcome.Passed.class);
    return result.log();
  }

  private void assertStale(Job.Land job, String reason) {
    String before = remote.tip();
    assertThat(run(job)).isEqualTo(new Outcome.Stale(reason));
    assertThat(remote.tip()).isEqualTo(before);
  }
}

package io.tarmac4j.merger.job;

import static io.tarmac4j.merger.job.MergerStory.as;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.launchpad.fake.FakeProposal;
import io.tarmac4j.forge.launchpad.fake.Widget;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The merger where Launchpad differs: forks, teams, linked bugs, and approvals that outlive pushes.
 */
class OnLaunchpadTest {
  private static final String TARGET = "lp:widget";

  private Widget widget;
  private Config config;
  private Forges forges;
  private Jobs jobs;

  @BeforeEach
  void startLaunchpad(@TempDir Path temp) throws IOException {
    widget = new Widget(temp);
  }

  @AfterEach
  void stop() {
    jobs.close();
    forges.close();
    widget.close();
  }

  @Test
  void aForksProposalLandsWithEveryFieldOfTheTemplate() {
    configure(
        """
        imply_commit_message = true
        commit_message_template = <commit_message>|<author>|<author_nick>|<reviewer>|<approved_by>\
        |<approved_by_nicks>|<bugs_fixed>|<review_url>
        """);
    var cy = widget.launchpad.person("cy").called("Cy Twombly");
    widget.devs.add(cy);
    widget.ada.called("Ada Lovelace");
    widget.bo.called("Bo Diddley");
    widget.forkGit.commit("fix").file("fix", "fix").message("Mend it (LP: #8)").push();
    FakeProposal fix = widget.fork.propose("fix", widget.trunk, widget.ada);
    fix.description("Keep <author>").fixes(widget.launchpad.bug(7)).approve(widget.bo);
    fix.vote(widget.bo, "Approve");
    fix.vote(cy, "Approve");

    Landing landing = MergerStory.landings(run(passed(fix))).get(0);

    assertThat(landing.message())
        .isEqualTo(
            "Keep <author>|Ada Lovelace|ada|Bo Diddley|Bo Diddley, Cy Twombly|bo,cy|7,8|"
                + fix.webLink());
    assertThat(landing.bugs()).containsExactly(7L, 8L);
    assertThat(widget.trunkGit.files()).containsKey("fix");
  }

  @Test
  void aBugThatOnlyTheCommitMessageNamesIsFixedThoughThatMessageDoesNotLand() {
    configure("merge_method = rebase");
    FakeProposal fix = widget.propose("fix").message("Mend it (LP: #9)").approve(widget.bo);

    assertThat(MergerStory.landings(run(passed(fix))).get(0).bugs()).containsExactly(9L);
  }

  @Test
  void anApprovalOfAnAbbreviatedCommitIsNotCalledUnapprovedChanges() {
    configure("");
    FakeProposal fix = widget.propose("fix");
    String tip = widget.fork.tip("fix");

    fix.setStatus(widget.bo, "Approved", tip.substring(0, 7));
    assertThat(refusal(build(fix))).isEqualTo("the approval names no full commit id");

    fix.setStatus(widget.bo, "Approved", tip.toUpperCase(Locale.ROOT));
    assertThat(build(fix)).isInstanceOf(Outcome.Passed.class);
  }

  @Test
  void onlyTrustedVotesCountAndAnUnansweredRequestIsPending() {
    configure("voting_criteria = Approve >= 1, Disapprove == 0, Pending == 0");
    var cy = widget.launchpad.person("cy");
    widget.devs.add(cy);
    FakeProposal fix = widget.propose("fix").approve(widget.bo).requestReview(cy);
    fix.vote(widget.launchpad.person("friend"), "Approve");
    fix.vote(widget.launchpad.person("foe"), "Disapprove");

    assertThat(refusal(build(fix))).startsWith("the votes do not meet Approve >= 1, Pending == 0");

    fix.vote(widget.bo, "Approve");
    fix.vote(cy, "Abstain");
    Job.Land land = passed(fix);
    fix.vote(cy, "Disapprove");
    assertThat(refusal(run(land))).isEqualTo("the votes do not meet Disapprove == 0");
  }

  @Test
  void contributorsAreAllowedThroughNestedTeams() {
    configure("allowed_contributors = signers");
    widget.launchpad.team("signers").add(widget.launchpad.team("staff").add(widget.ada));
    FakeProposal own = widget.propose("own").approve(widget.bo);
    FakeProposal mixed = widget.propose("mixed");
    widget.forkGit.commit("mixed").file("x", "x").by("Stranger", "stranger@example.net").push();

    assertThat(build(own)).isInstanceOf(Outcome.Passed.class);
    assertThat(refusal(build(mixed.approve(widget.bo))))
        .isEqualTo("stranger@example.net is not an allowed contributor");
  }

  @Test
  void whatIsPushedOrSupersededAfterTheBuildDoesNotLandThoughItWasApproved() {
    configure("");
    FakeProposal pushed = widget.propose("pushed").approve(widget.bo);
    FakeProposal superseded = widget.propose("superseded").approve(widget.bo);
    Job.Land first = passed(pushed);
    Job.Land second = passed(superseded);

    widget.forkGit.commit("pushed").file("sneaked", "in").push();
    superseded.supersede();

    assertThat(pushed.status()).isEqualTo("Approved");
    assertThat(refusal(run(first))).isEqualTo("it has unapproved changes");
    assertThat(run(second)).isInstanceOf(Outcome.Withdrawn.class);
    assertThat(widget.trunkGit.subjects()).containsExactly("Start");
  }

  @Test
  void nothingIsPushedOrBlamedWhileTheApprovalCannotBeRead() {
    configure("");
    Job.Land land = passed(widget.propose("fix").approve(widget.bo));

    widget.launchpad.expireCredentials();

    assertThat(run(land)).isInstanceOf(Outcome.Outage.class);
    assertThat(widget.trunkGit.subjects()).containsExactly("Start");
  }

  @Test
  void trunksOwnFileLimitsTheContributors() {
    configure("");
    widget.launchpad.team("signers").add(widget.bo);
    widget
        .trunkGit
        .commit("main")
        .file("tarmac.conf", "[Tarmac]\nallowed_contributors = signers\n")
        .push();

    assertThat(refusal(build(widget.propose("fix").approve(widget.bo))))
        .endsWith("is not an allowed contributor");
  }

  @Test
  void aTagLandsUnderATemplateInTarmacsOlderForm() {
    configure("commit_message_template = %%(commit_message)s by %%(author_nick)s %%(what)s");
    widget.forkGit.commit("work").file("a", "1").push();
    widget.forkGit.git().text("tag", "-a", "-m", "One", "v1", "work");
    FakeProposal tag = widget.fork.propose("refs/tags/v1", widget.trunk, widget.ada);

    run(passed(tag.message("Release").approve(widget.bo)));

    assertThat(widget.trunkGit.subjects()).containsExactly("Start", "Release by ada %(what)s");
  }

  private void configure(String keys) {
    config = widget.config("[" + TARGET + "]\n" + keys);
    forges = new Forges(config);
    jobs = new Jobs(config, forges, Plugins.load(config), false);
  }

  private List<Change> changes(FakeProposal proposal) {
    var forge = forges.of(config.target(TARGET));
    return List.of(forge.find(proposal.webLink()).orElseThrow().change());
  }

  private Outcome build(FakeProposal proposal) {
    return run(new Job.Build("build", TARGET, changes(proposal), null));
  }

  private Job.Land passed(FakeProposal proposal) {
    return MergerStory.landJob(TARGET, changes(proposal), build(proposal));
  }

  private Outcome run(Job job) {
    return jobs.run(job, new Cancellation()).outcome();
  }

  private static String refusal(Outcome outcome) {
    var refused = as(Outcome.Refused.class, outcome);
    assertThat(refused.skip()).isFalse();
    return refused.finding().summary();
  }
}

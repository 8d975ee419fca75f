package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static io.tarmac4j.forge.ForgeException.Kind.TRANSIENT;
import static io.tarmac4j.forge.launchpad.fake.Faults.ALWAYS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.launchpad.fake.Call;
import io.tarmac4j.forge.launchpad.fake.FakeProposal;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PollingTest extends OnLaunchpad {
  @Test
  void readsAProposalFromAFork() {
    FakeProposal fix = widget.propose("fix/é+1").description("Why").approve(widget.bo);

    Proposal found = forge.approved().get(0);

    assertThat(found.id()).isEqualTo(id(fix));
    assertThat(found.url()).isEqualTo(fix.webLink());
    assertThat(found.source()).isEqualTo(new Proposal.Source("~ada/widget/+git/widget", "fix/é+1"));
    assertThat(found.commitMessage()).isEqualTo("Land fix/é+1");
    assertThat(found.description()).isEqualTo("Why");
    assertThat(found.proposer()).isEqualTo("ada");
    assertThat(found.approval().revision()).isEqualTo(widget.forkGit.tip("fix/é+1"));
    assertThat(found.approval().reviewer()).isEqualTo("bo");
    assertThat(found.isPrivate()).isFalse();
  }

  @Test
  void anIdlePollCostsOneRequest() {
    widget.propose("unapproved");
    assertThat(forge.approved()).isEmpty();
    launchpad.takeCalls();

    for (int poll = 0; poll < 30; poll++) {
      now = now.plusSeconds(60);
      assertThat(forge.approved()).isEmpty();
    }

    assertThat(launchpad.takeCalls()).hasSize(30);
  }

  @Test
  void withAFullPathSoDoesTheFirst() {
    assertThat(forge("[lp:~devs/widget/+git/widget]").approved()).isEmpty();
    assertThat(launchpad.takeCalls()).hasSize(1);
  }

  @Test
  void aThousandOpenProposalsCostNothing() {
    widget.propose("base");
    widget.propose("fix").after(widget.fork, "base").approve(widget.bo).vote(widget.bo, "Approve");
    int alone = callsToLand().size();
    long bytes = launchpad.bytesSent();

    IntStream.range(0, 1000)
        .forEach(n -> widget.fork.propose("open-" + n, widget.trunk, widget.ada));

    assertThat(callsToLand()).hasSize(alone);
    assertThat(launchpad.bytesSent() - bytes).as("bytes to hold in memory").isEqualTo(bytes);
    assertThat(forge.open()).hasSize(1002);
  }

  private List<Call> callsToLand() {
    Forge fresh = forge("[lp:widget]");
    Proposal fix = fresh.approved().get(0);
    assertThat(fresh.prerequisites(fix)).hasSize(1);
    assertThat(fresh.review(fix).votes()).hasSize(1);
    assertThat(fresh.find(fix.change())).contains(fix);
    assertThat(fresh.source(fix).name()).isEqualTo("fix");
    return launchpad.takeCalls();
  }

  @Test
  void goesOnPastShortAndEmptyPages() {
    List<FakeProposal> all =
        IntStream.range(0, 7).mapToObj(n -> widget.propose("b" + n).approve(widget.bo)).toList();
    launchpad.pageSize(2);
    IntStream.of(5, 4, 3).forEach(n -> all.get(n).hide());

    assertThat(forge.approved())
        .extracting(found -> found.source().branch())
        .containsExactly("b0", "b1", "b2", "b6");
  }

  @Test
  void anEntryOnTwoPagesCountsOnce() {
    FakeProposal old = widget.propose("old").approve(widget.bo);
    FakeProposal young = widget.propose("young").approve(widget.bo);
    FakeProposal late = widget.propose("late");
    launchpad.pageSize(1);
    launchpad
        .faults()
        .before(call -> call.query().contains("ws.start=1"), () -> late.approve(widget.bo));

    assertThat(forge.approved()).extracting(Proposal::id).containsExactly(id(old), id(young));
  }

  @ParameterizedTest
  @ValueSource(ints = {404, 500, 503})
  void aLostPageFailsTheWholePoll(int status) {
    widget.propose("one").approve(widget.bo);
    widget.propose("two").approve(widget.bo);
    launchpad.pageSize(1);
    launchpad.faults().fail(status, ALWAYS, call -> call.query().contains("ws.start=1"));

    assertFault(TRANSIENT, forge::approved).contains("ws.start=1");
  }

  @Test
  void eachBranchHasItsOwnProposals() {
    FakeProposal main = widget.propose("fix").approve(widget.bo);
    FakeProposal stable =
        widget.fork.propose("fix", widget.trunk, "1.x", widget.ada).approve(widget.bo);

    assertThat(forge.approved()).extracting(Proposal::id).containsExactly(id(main));
    assertThat(forge("[lp:widget:1.x]").approved())
        .extracting(Proposal::id)
        .containsExactly(id(stable));
    assertThat(forge.find(stable.webLink())).isEmpty();
  }

  @Test
  void anApprovalMayNameNoRevision() {
    widget.propose("fix").setStatus(widget.bo, "Approved", null);

    assertThat(forge.approved())
        .singleElement()
        .satisfies(found -> assertThat(found.change().revision()).isNull());
  }

  @Test
  void redactedFieldsAreUnknownAndNeverFetched() {
    FakeProposal fix = widget.propose("fix").approve(widget.bo);
    fix.redact("registrant_link", "reviewer_link", "commit_message", "date_reviewed", "private");
    widget.fork.redact("owner_link");

    Proposal found = forge.approved().get(0);

    assertThat(found.commitMessage()).isNull();
    assertThat(found.isPrivate()).isTrue();
    assertThat(forge.review(found).author()).isEqualTo(new Person("(hidden)", "(hidden)", null));
    assertThat(launchpad.takeCalls())
        .noneMatch(call -> (call.path() + call.query()).contains("redacted"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "reviewed_revid",
        "prerequisite_git_repository_link",
        "source_git_repository_link"
      })
  void aProposalThatCannotBeJudgedIsLeftAlone(String field) {
    widget.propose("secret").approve(widget.bo).redact(field);
    FakeProposal plain = widget.propose("plain").approve(widget.bo);

    assertThat(forge.approved()).extracting(Proposal::id).containsExactly(id(plain));
  }

  @Test
  void findsByNumberBranchOrAnySpellingOfItsUrl() {
    FakeProposal fix = widget.propose("fix");
    String page = fix.webLink();

    for (String name :
        List.of(
            id(fix),
            "#" + id(fix),
            "fix",
            fix.link(),
            page + "/comments/9",
            page + "#top",
            page.replace("~", "%7E").replace("+", "%2B"))) {
      assertThat(forge.find(name)).as(name).map(Proposal::id).contains(id(fix));
    }
    for (String name : List.of("999", "", "a b", page + "0", launchpad.webRoot() + "~ada")) {
      assertThat(forge.find(name)).as(name).isEmpty();
    }
  }

  @Test
  void aBranchNameThatTwoForksUseIsRefused() {
    FakeProposal first = widget.propose("fix");
    FakeProposal second = widget.trunk.propose("fix", widget.trunk, widget.bo);

    assertFault(PERMANENT, () -> forge.find("fix")).endsWith(id(first) + ", " + id(second));
  }

  @Test
  void aChangeIsFoundByItsNumberWhenItsUrlHasMoved() {
    Change change = read(widget.propose("fix").approve(widget.bo)).change();
    var stale =
        new Change(
            change.proposal(),
            change.url().replace("~ada", "~renamed"),
            change.revision(),
            change.approvedAt());

    assertThat(forge.find(stale))
        .hasValueSatisfying(found -> assertThat(found.standsAt(stale)).isTrue());
  }

  @Test
  void prerequisitesLeaveOutSupersededProposalsAndOtherTargets() {
    widget.propose("base").supersede();
    FakeProposal again = widget.fork.propose("base", widget.trunk, widget.ada);
    widget.fork.propose("base", widget.trunk, "1.x", widget.ada);
    Proposal dependent = read(widget.propose("top").after(widget.fork, "base"));

    assertThat(forge.prerequisites(dependent)).extracting(Proposal::id).containsExactly(id(again));

    again.setStatus(widget.bo, "Merged", null);
    widget.forkGit.deleteBranch("base");
    assertThat(forge.prerequisites(dependent))
        .extracting(Proposal::status)
        .containsExactly(Status.MERGED);
  }

  @Test
  void aRedactedPrerequisiteIsNotAMissingOne() {
    widget.propose("base").redact("reviewed_revid");
    Proposal dependent = read(widget.propose("top").after(widget.fork, "base"));

    assertFault(PERMANENT, () -> forge.prerequisites(dependent)).endsWith("the proposal for base");
  }

  @Test
  void anUnknownRepositorySaysWhatToWrite() {
    assertFault(PERMANENT, forge("[lp:gadget]")::approved)
        .contains("lp:gadget", "[lp:~OWNER/PROJECT/+git/NAME]");
    assertFault(PERMANENT, forge("[lp:~bo/widget/+git/none]")::approved)
        .contains("no Git repository");
  }

  @Test
  void aRepositoryWithNoDefaultBranchNeedsOneNamed() {
    widget.trunk.defaultBranch(null);

    assertFault(PERMANENT, forge::trunk).contains("[lp:widget:main]");
  }
}

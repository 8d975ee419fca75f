package io.tarmac4j.forge.testing;

import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static io.tarmac4j.forge.ForgeException.Kind.TRANSIENT;
import static io.tarmac4j.forge.testing.TestForge.ADA;
import static io.tarmac4j.forge.testing.TestForge.GRACE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Notice;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.messages.Event;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the rest of the bot may expect of every {@link Forge}. Each forge has a subclass. */
public abstract class ForgeContract {
  private static final String AWKWARD = "-Café 日本語 \"a\" `b` $(c) &d=e+%41 \\n\n\n# not a comment";

  @TempDir private Path temp;
  private ForgeFixture users;
  private Forge forge;

  /** A new forge, with its files under this directory. */
  protected abstract ForgeFixture open(Path directory) throws Exception;

  @BeforeEach
  protected final void openForge() throws Exception {
    users = open(temp);
    forge = users.forge();
  }

  @AfterEach
  protected final void closeForge() {
    if (users != null) {
      users.close();
    }
  }

  @Test
  public void listsOpenAndApprovedProposals() {
    assertThat(forge.open()).isEmpty();
    String waiting = propose("waiting");
    String ready = approved("ready").proposal();
    forge.conclude(approved("done"), Status.MERGED, users.trunk().tip());

    assertThat(forge.open()).extracting(Proposal::id).containsExactlyInAnyOrder(waiting, ready);
    assertThat(forge.approved()).containsExactly(read(ready));
    assertThat(read(waiting).status()).isEqualTo(Status.NEEDS_REVIEW);
  }

  @Test
  public void findsAProposalByIdBranchOrChange() {
    Change change = approved("feature/parser");
    Proposal proposal = read(change.proposal());

    assertThat(proposal.source().branch()).isEqualTo("feature/parser");
    assertThat(proposal.proposer()).isEqualTo(ADA.nick());
    assertThat(forge.find("feature/parser")).contains(proposal);
    assertThat(forge.find(change)).contains(proposal);
    assertThat(forge.find("no-such-branch")).isEmpty();
    assertThat(forge.find("987654")).isEmpty();
  }

  @Test
  public void trunkAndSourceCanBeFetched() throws IOException {
    Proposal proposal = read(propose("parser"));

    try (var mirror = Repositories.openOrCreate(temp.resolve("contract-mirror.git"))) {
      var transport = new GitTransport(mirror);
      assertThat(forge.trunk().ref()).isEqualTo("refs/heads/main");
      assertThat(transport.fetch(forge.trunk()).map(ObjectId::name)).contains(users.trunk().tip());
      assertThat(transport.fetch(forge.source(proposal)).map(ObjectId::name))
          .contains(users.sources().tip("parser"));
    }
  }

  @Test
  public void approvalStaysWithItsCommitWhenTheSourceMoves() {
    Change change = approved("parser");
    assertThat(change.revision()).isEqualTo(users.sources().tip("parser"));

    push("parser");

    assertThat(read(change.proposal()).change()).isEqualTo(change);
  }

  @Test
  public void textIsKeptAsTyped() {
    push("parser");
    String id = users.propose("parser", AWKWARD, null);

    forge.comment(read(id).change(), "key", AWKWARD);

    assertThat(read(id).commitMessage()).isEqualTo(users.commitMessage(id, AWKWARD));
    if (users.allowsNoMessage()) {
      push("untitled");
      assertThat(read(users.propose("untitled", null, null)).message(false)).isEmpty();
    }
    assertThat(forge.comments(read(id))).last().asString().contains(AWKWARD);
  }

  @Test
  public void eachReviewersLatestVoteCounts() {
    String id = propose("parser");
    users.vote(id, GRACE, Vote.Kind.DISAPPROVE);
    users.vote(id, TestForge.person("Alan Turing"), Vote.Kind.NEEDS_FIXING);
    users.vote(id, GRACE, Vote.Kind.APPROVE);
    users.approve(id);

    var review = forge.review(read(id));

    assertThat(forge.votes(read(id)))
        .filteredOn(vote -> vote.kind() != Vote.Kind.PENDING)
        .extracting(vote -> vote.reviewer().nick(), Vote::kind)
        .containsExactlyInAnyOrder(
            tuple("grace", Vote.Kind.APPROVE),
            tuple("alan", users.recorded(Vote.Kind.NEEDS_FIXING)));
    assertThat(review.votes()).containsExactlyInAnyOrderElementsOf(forge.votes(read(id)));
    assertThat(review.author().name()).isEqualTo(ADA.name());
    assertThat(review.reviewer().name()).isEqualTo(GRACE.name());
  }

  @Test
  public void aNoticeIsReadBackFromItsComment() {
    Change change = approved("parser");
    var notice = new Notice(Event.Type.SKIPPED, "setup_command `x_*` failed for @ada, see #1");

    forge.comment(change, "skip", notice.comment(change, "$ make\n```\nHeld: <b>"));

    Proposal now = read(change.proposal());
    assertThat(Notice.latest(forge.details(now).commentTexts(), now.change())).contains(notice);
    assertThat(forge.details(now).comments()).allMatch(comment -> comment.time() != null);
  }

  @Test
  public void aCommentIsMadeOncePerKey() {
    Change change = approved("parser");
    int before = forge.comments(read(change.proposal())).size();

    forge.comment(change, "one", "First");
    forge.comment(change, "two", "Second");
    forge.comment(change, "one", "First");

    assertThat(forge.comments(read(change.proposal())).stream().skip(before))
        .satisfiesExactly(
            first -> assertThat(first).contains("First"),
            second -> assertThat(second).contains("Second"));
  }

  @Test
  public void concludingTwiceIsHarmless() {
    Change change = approved("parser");
    String landed = users.trunk().commit("main").file("landed", "x").push();

    forge.conclude(change, Status.MERGED, landed);
    forge.conclude(change, Status.MERGED, landed);
    forge.conclude(change, Status.NEEDS_REVIEW, null);

    Proposal merged = forge.find(change).orElseThrow();
    assertThat(merged.status()).isEqualTo(Status.MERGED);
    assertThat(merged.mergedRevision()).isEqualTo(landed);
    assertThat(forge.approved()).isEmpty();
  }

  @Test
  public void aVerdictSparesAWithdrawnOrNewerApproval() {
    Change judged = approved("parser");
    String id = judged.proposal();

    users.withdraw(id);
    forge.conclude(judged, Status.REJECTED, null);
    assertThat(read(id).status()).isEqualTo(Status.NEEDS_REVIEW);

    users.approve(id);
    forge.conclude(judged, Status.REJECTED, null);
    assertThat(read(id).status()).isEqualTo(Status.APPROVED);

    forge.conclude(read(id).change(), Status.REJECTED, null);
    assertThat(forge.find(judged).map(Proposal::status)).contains(Status.REJECTED);
  }

  @Test
  public void aLandersApprovalIsAlwaysANewOne() {
    String id = propose("parser");
    String tip = users.sources().tip("parser");

    Proposal first = forge.approve(id, null, GRACE);
    Proposal second = forge.approve("parser", tip.substring(0, 8), GRACE);

    assertThat(List.of(first, second)).allMatch(it -> tip.equals(it.change().revision()));
    assertThat(second.standsAt(first.change())).isFalse();
    assertThat(forge.approved()).extracting(Proposal::change).containsExactly(second.change());
  }

  @Test
  public void anUnknownProposalOrCommitCannotBeApproved() {
    String id = propose("parser");

    fails(PERMANENT, () -> forge.approve("no-such-branch", null, GRACE));
    fails(PERMANENT, () -> forge.approve(id, "0123456789abcdef", GRACE));

    assertThat(forge.approved()).isEmpty();
  }

  @Test
  public void prerequisitesAreSeenThroughTheirLife() {
    push("parser");
    push("cli");
    Proposal cli = read(users.propose("cli", "Add cli", "parser"));
    assertThat(cli.prerequisite().branch()).isEqualTo("parser");
    assertThat(forge.prerequisites(cli)).isEmpty();

    Change parser = approved("parser");
    assertThat(forge.prerequisites(cli)).extracting(Proposal::id).containsOnly(parser.proposal());
    assertThat(forge.prerequisites(read(parser.proposal()))).isEmpty();

    forge.conclude(parser, Status.MERGED, users.trunk().tip());
    assertThat(forge.prerequisites(cli)).extracting(Proposal::status).containsOnly(Status.MERGED);
  }

  @Test
  public void aReusedBranchNameIsANewProposal() {
    Change first = approved("fix");
    users.vote(first.proposal(), GRACE, Vote.Kind.APPROVE);
    forge.conclude(first, Status.MERGED, users.trunk().tip());

    propose("fix");
    forge.conclude(first, Status.MERGED, users.trunk().tip());

    assertThat(read("fix").status()).isEqualTo(Status.NEEDS_REVIEW);
    assertThat(forge.votes(read("fix"))).noneMatch(vote -> vote.kind() == Vote.Kind.APPROVE);
  }

  @Test
  public void contributorsAreKnownByTheirAddress() {
    var allowed = List.of(users.contributor(ADA));

    assertThat(forge.isAmong(ADA.email(), allowed)).isTrue();
    assertThat(forge.isAmong(GRACE.email(), allowed)).isFalse();
    assertThat(forge.isAmong("stranger@example.net", allowed)).isFalse();
  }

  @Test
  public void anOutageIsNeverAnEmptyAnswer() {
    Change change = approved("parser");

    users.outage(true);
    fails(TRANSIENT, forge::approved);
    fails(TRANSIENT, () -> forge.find(change));
    users.outage(false);

    assertThat(forge.approved()).extracting(Proposal::change).containsExactly(change);
    assertThat(forge.check()).isNotBlank();
  }

  private void push(String branch) {
    users.sources().commit(branch).file("work.txt", branch).push();
  }

  private String propose(String branch) {
    push(branch);
    return users.propose(branch, "Add " + branch, null);
  }

  private Change approved(String branch) {
    String id = propose(branch);
    users.approve(id);
    return read(id).change();
  }

  private Proposal read(String name) {
    return forge.find(name).orElseThrow();
  }

  private static void fails(ForgeException.Kind kind, Runnable call) {
    assertThatThrownBy(call::run)
        .isInstanceOfSatisfying(ForgeException.class, e -> assertThat(e.kind()).isEqualTo(kind));
  }
}

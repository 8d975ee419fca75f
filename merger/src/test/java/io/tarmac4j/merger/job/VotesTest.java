package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.StaleVotes;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class VotesTest extends MergerStory {
  private static final String CRITERIA = "voting_criteria = Approve >= 1, Disapprove == 0\n";

  @Test
  void aVoteOnAnEarlierCommitCountsByDefaultButIsNotCredited() {
    configure(CRITERIA + "commit_message_template = [r=<approved_by_nicks>] <commit_message>");
    var parser = forge.propose("parser").vote("Grace Hopper", Vote.Kind.APPROVE);
    remote.commit("parser").from("main").file("other", "rewritten").push();

    land(parser.approve(TestForge.ADA));

    assertThat(remote.show("main").getShortMessage()).isEqualTo("[r=] Add parser");
    assertThat(remote.show("main").getFooterLines("Reviewed-by"))
        .containsExactly("Ada Lovelace <ada@example.org>");
  }

  @Test
  void dismissDropsAnEarlierApproveButNoVeto() {
    configure(CRITERIA + "stale_votes = dismiss");
    var parser = forge.propose("parser").vote("Alan Turing", Vote.Kind.APPROVE);
    parser.vote("Edsger Dijkstra", Vote.Kind.DISAPPROVE).file("more", "x").approve();

    assertThat(rejection(parser).comment())
        .contains("Got: 1 Disapprove\n")
        .endsWith("approved commit: Alan Turing");
    assertThat(build(parser.vote("Edsger Dijkstra", Vote.Kind.APPROVE)))
        .isInstanceOf(Outcome.Passed.class);
  }

  @Test
  void aVoteWithNoCommitCountsUnderDismissOnlyIfLaterThanTheHead() {
    Instant head = Instant.ofEpochSecond(100);
    var unknown = new Vote(TestForge.ADA, Vote.Kind.APPROVE);
    var early = new Vote(TestForge.ADA, Vote.Kind.APPROVE, null, head.minusSeconds(1));
    var late = new Vote(TestForge.ADA, Vote.Kind.APPROVE, null, head.plusSeconds(1));
    var votes = List.of(unknown, early, late);

    assertThat(StaleVotes.DISMISS.counted(votes, "a".repeat(40), head)).containsExactly(late);
    assertThat(StaleVotes.COUNT.counted(votes, "a".repeat(40), head)).isEqualTo(votes);
  }

  @Test
  void onesOwnDisapproveWithdrawsOnesApprovalEvenDuringTheBuild() {
    var parser = forge.propose("parser").approve();
    Job.Land passed = passed(parser);
    parser.vote("Grace Hopper", Vote.Kind.DISAPPROVE);

    assertThat(run(passed)).isInstanceOf(Outcome.Refused.class);
    assertThat(rejection(parser).summary()).isEqualTo("Grace Hopper has withdrawn their approval");
    assertThat(land(parser.approve())).hasSize(1);
  }
}

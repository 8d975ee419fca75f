package io.tarmac4j.forge.plain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.forge.Reviewing;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.model.Comment;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Withdrawing, closing, commenting and trying, and proposals whose target is gone. */
class DailyReviewTest {
  private TestForge story;
  private PlainGitForge forge;
  private Reviewing reviewing;

  @BeforeEach
  void begin(@TempDir Path temp) {
    story = TestForge.create(temp);
    forge = story.forge();
    reviewing = forge.reviewCommands().orElseThrow();
  }

  @Test
  void aProposalIsUnapprovedAndClosedWithItsHistoryKept() {
    story.propose("fix").approve();
    reviewing.vote("fix", Vote.Kind.NEEDS_FIXING, "Not yet", TestForge.GRACE);
    reviewing.comment("fix", "Not yet", TestForge.ADA);

    assertThat(reviewing.unapprove("fix", TestForge.GRACE).status()).isEqualTo(Status.NEEDS_REVIEW);
    assertThat(forge.approved()).isEmpty();
    assertThat(forge.openDetails())
        .singleElement()
        .satisfies(it -> assertThat(it.votes()).hasSize(1));
    Proposal closed = reviewing.close("fix", TestForge.ADA);

    assertThat(reviewing.unapprove("fix", TestForge.GRACE).status()).isEqualTo(Status.REJECTED);
    assertThat(forge.open()).isEmpty();
    assertThat(forge.details(closed).comments())
        .allMatch(comment -> comment.time() != null && comment.text().equals("Not yet"))
        .extracting(Comment::author)
        .containsExactly("Grace Hopper", "Ada Lovelace");
  }

  @Test
  void whatCannotBeDoneSaysWhyAndChangesNothing() {
    story.propose("fix").approve();
    forge.conclude(forge.approved().get(0).change(), Status.MERGED, story.remote().tip());
    var before = story.remote().refs();

    assertThatThrownBy(() -> reviewing.close("fix", TestForge.ADA))
        .hasMessageContaining("merged already");
    assertThatThrownBy(() -> reviewing.unapprove("fix", TestForge.ADA))
        .hasMessageContaining("merged already");
    assertThatThrownBy(() -> reviewing.comment("fix", " ", TestForge.ADA))
        .hasMessageContaining("empty");
    assertThatThrownBy(() -> reviewing.comment("nope", "Hi", TestForge.ADA))
        .hasMessageContaining("not been proposed");
    assertThat(forge.findOrOpen("nope", TestForge.ADA)).isEmpty();
    assertThat(forge.findOrOpen("fix", TestForge.ADA).orElseThrow().status())
        .isEqualTo(Status.MERGED);
    assertThat(story.remote().refs()).isEqualTo(before);
  }

  @Test
  void aTryOpensAProposalWithoutApprovingIt() {
    story.remote().commit("fix").file("a", "1").message("Fix it").push();

    Proposal opened = forge.findOrOpen("fix", TestForge.GRACE).orElseThrow();

    assertThat(opened.status()).isEqualTo(Status.NEEDS_REVIEW);
    assertThat(opened.proposer()).isEqualTo("ada");
    assertThat(opened.commitMessage()).isEqualTo("Fix it");
    assertThat(forge.open()).containsExactly(opened);
  }

  @Test
  void proposalsIntoARenamedDefaultBranchAreNamedUntilProposedAgain() {
    story.propose("fix").approve();
    story.propose("dropped");
    reviewing.close("dropped", TestForge.ADA);
    story.remote().git().text("branch", "-m", "main", "trunk");

    assertThat(forge.open()).isEmpty();
    assertThatThrownBy(forge::check)
        .hasMessageContaining("Propose each again for trunk")
        .hasMessageContaining("fix (Approved) at refs/tarmac/proposals/main/fix")
        .hasMessageNotContaining("dropped");

    story.propose("fix");
    assertThat(forge.check()).endsWith("open proposals: 1");
  }
}

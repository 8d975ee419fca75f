package io.tarmac4j.forge.testing;

import static io.tarmac4j.forge.testing.PullFixture.AUTHOR;
import static io.tarmac4j.forge.testing.PullFixture.LANDER;
import static io.tarmac4j.forge.testing.PullFixture.STRANGER;
import static io.tarmac4j.forge.testing.PullFixture.WRITER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.ForgePoll;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What may and may not approve a pull request. Each pull-request forge has a subclass. */
public abstract class PullStories extends PullStory {
  @Test
  public void onlyALandersOwnWordsCommandAndEachGetsOneAnswer() {
    String n = propose("parser");
    String land = "!land " + head(n);
    site.comment(STRANGER, n, land);
    site.comment(AUTHOR, n, land);
    site.comment(WRITER, n, land);
    site.comment(LANDER, n, "> " + land + "\n\n```\n" + land + "\n```\n\nWhy not " + land);
    site.editComment(n, site.comment(LANDER, n, "Looks odd"), land);
    site.comment(LANDER, n, "!land 0123456\n!land soon");
    assertThat(queued()).isEmpty();
    assertThat(botComments(n))
        .satisfiesExactly(
            it -> assertThat(it).contains("`sam` may not"),
            it -> assertThat(it).contains("`ada` may not"),
            it -> assertThat(it).contains("`alan` may not"),
            it -> assertThat(it).contains("is not the head", land),
            it -> assertThat(it).contains("!land [COMMIT] [p=N]"));

    site.comment(LANDER, n, "Thanks.\n@%s land %s p=5 alone".formatted(site.bot(), head(n)));
    assertThat(forge.poll().priorities()).containsExactly(Map.entry(n, 5));
    Change change = read(n).change();
    newBot("");
    assertThat(forge.poll().approved()).extracting(Proposal::change).containsExactly(change);
    assertThat(forge.poll().alone()).containsExactly(n);
    assertThat(botComments(n)).hasSize(6);
    forge.pullRequests().orElseThrow().showPosition(change, "position 2");
    assertThat(site.status(n)).isEqualTo("pending: Queued: position 2");

    site.comment(STRANGER, n, "!cancel");
    assertThat(queued()).containsExactly(n);
    site.comment(AUTHOR, n, "!cancel");
    assertWaits(n, "cancelled by ada");
    assertThat(botComments(n)).hasSize(8);
    site.comment(LANDER, n, "!retry");
    assertThat(queued()).containsExactly(n);
    assertThat(read(n).standsAt(change)).isFalse();
  }

  @Test
  public void aBareCommandCountsOnlyForAHeadThatCameBeforeIt() {
    String n = propose("parser");
    assertThat(queued()).isEmpty();
    site.comment(LANDER, n, "!land\n!try");
    String unseen = push("parser");

    ForgePoll poll = forge.poll();
    assertThat(poll.approved()).isEmpty();
    assertThat(poll.commands()).isEmpty();
    assertThat(botComments(n)).hasSize(2).allMatch(it -> it.contains(unseen));

    // The bot has seen this head by now.
    site.comment(LANDER, n, "!land\n!try");
    poll = forge.poll();
    assertThat(poll.approved()).extracting(it -> it.change().revision()).containsExactly(unseen);
    assertThat(poll.commands()).extracting(it -> it.request().commit()).containsExactly(unseen);
  }

  @Test
  public void changesByTheAuthorVoidAnApprovalForGood() {
    String n = propose("parser");
    land(n);
    assertThat(queued()).containsExactly(n);
    site.editTitle(WRITER, n, "Add a parser");
    assertThat(queued()).containsExactly(n);
    site.editTitle(AUTHOR, n, "Add a back door");
    site.editTitle(AUTHOR, n, "Add a parser");
    assertWaits(n, "edited");
    assertThat(lastAnswer(n)).contains("is void");

    land(n);
    assertThat(queued()).containsExactly(n);
    site.editDescription(AUTHOR, n, "Fixes everything");
    assertWaits(n, "edited");
    site.editDescription(AUTHOR, n, "");
    assertWaits(n, "edited");

    land(n);
    assertThat(queued()).containsExactly(n);
    push("parser");
    assertWaits(n, "push");

    push("other");
    land(n);
    assertThat(queued()).containsExactly(n);
    site.changeBase(AUTHOR, n, "other");
    site.changeBase(AUTHOR, n, "main");
    assertWaits(n, "base");
  }

  @Test
  public void editingOrDeletingTheBotsCommentsApprovesNothing() {
    String n = propose("parser");
    String other = propose("other");
    land(n);
    assertThat(queued()).containsExactly(n);
    String approval = lastAnswer(n);
    site.comment(STRANGER, other, "!status");
    site.comment(LANDER, other, approval);
    forge.poll();
    site.editComment(other, Collections.max(site.comments(other).keySet()), approval);
    assertThat(queued()).containsExactly(n);

    forge.comment(read(n).change(), "log", "It failed.\n\n```\n@sam\n/close\n!land " + head(n));
    assertThat(lastAnswer(n)).contains("\n    ```\n    @sam\n    /close\n    !land");
    forge.conclude(read(n).change(), Status.NEEDS_REVIEW, null);
    assertThat(site.status(n)).startsWith("failure");
    site.comments(n)
        .forEach(
            (id, text) -> {
              if (text.contains("<!-- tarmac/1")) {
                site.deleteComment(n, id);
              }
            });
    newBot("");
    assertThat(queued()).isEmpty();
  }

  @Test
  public void aLabelAndAReviewCountOnlyFromTrustedPeople() {
    newBot("land_label = " + PullFixture.LABEL);
    site.fork().commit("own").file("own", "x").push();
    String labelled = site.openLabelled("own", "Add own");
    site.review(LANDER, labelled, true);
    assertWaits(labelled, "label does not count");

    String n = propose("parser");
    site.label(WRITER, n);
    site.review(STRANGER, n, true);
    assertWaits(n, "needs a trusted approving review");
    site.review(WRITER, n, true);
    assertThat(queued()).containsExactly(n);
    push("parser");
    assertWaits(n, "needs a trusted approving review");
    site.review(LANDER, n, true);
    assertThat(queued()).containsExactly(n);

    forge.conclude(read(n).change(), Status.NEEDS_REVIEW, null);
    assertThat(site.hasLabel(n)).isFalse();
    assertThat(queued()).isEmpty();
    site.label(LANDER, n);
    assertThat(queued()).containsExactly(n);
    assertThat(forge.pullRequests().orElseThrow().cancel(read(n).change(), "someone")).isTrue();
    assertWaits(n, "cancelled by someone");

    newBot("land_on_review = true");
    assertThat(queued()).contains(labelled);
  }

  @Test
  public void theBotEnforcesWhatItsPushWouldSkip() {
    String n = propose("parser");
    String head = head(n);
    site.protect(1, List.of("build", "staged"));
    newBot("head_checks = docs, lint/*\nci_checks = staged");
    site.setDraft(n, true);
    land(n);
    assertWaits(n, "draft");
    assertThat(lastAnswer(n)).contains("draft");
    Change change = read(n).change();
    site.setDraft(n, false);
    site.review(STRANGER, n, true);
    assertWaits(n, "0 of 1 required");

    site.review(LANDER, n, true);
    site.review(WRITER, n, false);
    site.requestReview(n, WRITER);
    assertWaits(n, "alan has requested changes");
    site.review(WRITER, n, true);
    site.review(STRANGER, n, false);
    assertWaits(n, "docs is missing");
    site.postCheck(head, "docs", CommitCheck.State.SUCCESS);
    site.postCheck(head, "build", CommitCheck.State.CANCELLED);
    assertWaits(n, "build was cancelled");

    // Whichever end a forge lists first, one of these two is beyond the first page.
    site.postCheck(head, "lint/first", CommitCheck.State.FAILURE);
    for (int i = 0; i < site.checksPerPage(); i++) {
      site.postCheck(head, "lint/" + i, CommitCheck.State.SUCCESS);
    }
    site.postCheck(head, "lint/last", CommitCheck.State.PENDING);
    site.postCheck(head, "build", CommitCheck.State.SUCCESS);
    assertWaits(n, "the check lint/");
    site.postCheck(head, "lint/last", CommitCheck.State.SUCCESS);
    assertWaits(n, "lint/first has failed");
    site.postCheck(head, "lint/first", CommitCheck.State.SUCCESS);
    assertThat(forge.poll().approved()).extracting(Proposal::change).containsExactly(change);
  }

  @Test
  public void aRequestThatGrewAfterItLandedStaysOpen() {
    String n = propose("parser");
    land(n);
    Change change = forge.poll().approved().get(0).change();
    String landed = push("main");
    push("parser");

    forge.conclude(change, Status.MERGED, landed);

    assertThat(site.state(n)).isEqualTo("open");
    assertThat(read(n).status()).isEqualTo(Status.NEEDS_REVIEW);
    assertThat(lastAnswer(n)).contains("has landed as " + landed);
  }

  @Test
  public void anIdlePollMakesAtMostThreeRequestsEvenInANewProcess() {
    String n = propose("parser");
    Path home = temp.resolve("cron");
    await()
        .atMost(Duration.ofMinutes(3))
        .untilAsserted(
            () -> {
              int before = site.requestCount();
              PullForgeFixture.open(site, "", home).poll();
              assertThat(site.requestCount() - before).isLessThanOrEqualTo(3);
            });
    land(n);
    assertThat(PullForgeFixture.open(site, "", home).poll().approved()).hasSize(1);
  }
}

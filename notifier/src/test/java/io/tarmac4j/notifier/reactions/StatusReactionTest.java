package io.tarmac4j.notifier.reactions;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.Notice;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.notifier.testing.Events;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatusReactionTest {
  private static final Person ADA = Person.of("Ada", "ada@example.org");

  private TestRemote remote;
  private Config config;
  private Target target;
  private Forges forges;
  private Forge forge;
  private Change change;

  @BeforeEach
  void approve(@TempDir Path dir) {
    remote = TestRemote.create(dir.resolve("widget.git"));
    String text =
        "[Tarmac]\nurl = %s\n[git:widget]\nrejected_branch_status = Rejected\n[git:widget:stable]"
            .formatted(remote.url());
    config = Config.parse(text, Dirs.under(dir));
    target = config.targets().get(0);
    forges = new Forges(config);
    forge = forges.of(target);
    remote.commit("fix").file("a", "a").push();
    change = forge.approve("fix", null, ADA).change();
  }

  @AfterEach
  void close() {
    forges.close();
  }

  @Test
  void aLandingSetsMerged() {
    reactTwice(event(Event.Type.LANDED).commit(Events.COMMIT));

    assertThat(proposal().status()).isEqualTo(Status.MERGED);
    assertThat(proposal().mergedRevision()).isEqualTo(Events.COMMIT);
    assertThat(comments()).isEmpty();
    assertThat(remote.refs()).containsKey("refs/heads/fix");
  }

  @Test
  void aLandedBranchIsDeletedUnlessItHasMovedOrIsInUse() {
    target = target.with(Keys.DELETE_LANDED_BRANCHES, true);
    var landed = new ArrayList<>(List.of(change));
    for (String branch : List.of("moved", "stable", "backported", "base", "again")) {
      remote.commit(branch).file(branch, "x").push();
      landed.add(forge.approve(branch, null, ADA).change());
    }
    remote.commit("moved").file("more", "x").push();
    into("base").approve("backported", null, ADA);
    forge.approve("again", null, ADA);

    for (Change each : landed) {
      reactTwice(Events.of(Event.Type.LANDED).about(each, false).commit(Events.COMMIT));
    }

    assertThat(proposal().status()).isEqualTo(Status.MERGED);
    assertThat(remote.refs().keySet())
        .filteredOn(ref -> ref.startsWith("refs/heads/"))
        .map(ref -> ref.substring("refs/heads/".length()))
        .containsOnly("main", "moved", "stable", "backported", "base", "again");
  }

  @Test
  void aRemoteThatRefusesTheDeletionChangesNothingElse() {
    target = target.with(Keys.DELETE_LANDED_BRANCHES, true);
    remote.git().text("config", "receive.denyDeletes", "true");

    reactTwice(event(Event.Type.LANDED).commit(Events.COMMIT));

    assertThat(proposal().status()).isEqualTo(Status.MERGED);
    assertThat(remote.refs()).containsKey("refs/heads/fix");
  }

  @Test
  void aRemoteWithNoDefaultBranchHasItsLandedBranchesDeletedToo() {
    remote.set("stable", "main");
    target = config.target("git:widget:stable").with(Keys.DELETE_LANDED_BRANCHES, true);
    forge.conclude(change, Status.REJECTED, null);
    change = forges.of(target).approve("fix", null, ADA).change();
    remote.defaultBranch("absent");

    reactTwice(event(Event.Type.LANDED).commit(Events.COMMIT));

    assertThat(remote.hasBranch("fix")).isFalse();
  }

  private Forge into(String branch) {
    String text = "[git:other:%s]\nurl = %s".formatted(branch, remote.url());
    var other = Config.parse(text, Dirs.under(remote.path().resolveSibling(branch)));
    return new Forges(other).of(other.targets().get(0));
  }

  @Test
  void eachRejectedApprovalGetsOneCommentAndTheStatus() {
    reactTwice(event(Event.Type.REJECTED).finding(Finding.of("it fails")));
    assertThat(proposal().status()).isEqualTo(Status.REJECTED);
    assertThat(comments()).containsExactly("it fails");

    change = forge.approve("fix", null, ADA).change();
    reactTwice(event(Event.Type.REJECTED).finding(Finding.of("it fails")));
    assertThat(comments()).containsExactly("it fails", "it fails");
  }

  @Test
  void aVerdictOnAnEarlierApprovalChangesNothing() {
    forge.approve("fix", null, ADA);
    var before = remote.refs();

    reactTwice(event(Event.Type.REJECTED).finding(Finding.of("it fails")));
    reactTwice(event(Event.Type.SKIPPED).finding(Finding.of("declined")));

    assertThat(remote.refs()).isEqualTo(before);
  }

  @Test
  void otherNewsIsSaidOnceAndLeavesItApproved() {
    reactTwice(event(Event.Type.SKIPPED).finding(new Finding("its prerequisite waits", "")));
    reactTwice(event(Event.Type.CANCELLED).summary("no longer approved"));
    reactTwice(event(Event.Type.SKIPPED).finding(Finding.of("declined at 10:01")));
    reactTwice(event(Event.Type.SKIPPED).finding(Finding.of("declined at 10:02")));
    reactTwice(event(Event.Type.CANCELLED).summary("cancelled by bo").requester("bo"));
    reactTwice(event(Event.Type.TRIED).commit("abcdef0123").passed(true).summary("passed"));
    reactTwice(event(Event.Type.HELD).finding(Finding.of("trunk fails")));
    reactTwice(event(Event.Type.TRIED).finding(Finding.of("it passes")));
    reactTwice(event(Event.Type.CONFLICTED).finding(Finding.of("conflicts")));

    assertThat(comments())
        .map(text -> text.lines().findFirst().orElseThrow())
        .containsExactly(
            "Skipped: declined at 10:01",
            "Cancelled: by bo",
            "abcdef0 passed a try build.",
            "Held: trunk fails",
            "it passes",
            "conflicts");
    assertThat(comments().get(0)).containsOnlyOnce("declined");
    assertThat(Notice.latest(comments(), change))
        .contains(new Notice(Event.Type.HELD, "trunk fails"));
    assertThat(proposal().standsAt(change)).isTrue();
  }

  @Test
  void aTryOfABranchThatNobodyProposedLeavesNoTrace() {
    change = new Change("other", null, null, Instant.EPOCH);
    var before = remote.refs();

    reactTwice(event(Event.Type.TRIED).finding(Finding.of("it passes")));

    assertThat(remote.refs()).isEqualTo(before);
  }

  private void reactTwice(Event.Builder event) {
    new StatusReaction(forges).react(event.build(), target);
    new StatusReaction(forges).react(event.build(), target);
  }

  private Event.Builder event(Event.Type type) {
    return Events.of(type).about(change, false);
  }

  private Proposal proposal() {
    return forge.find("fix").orElseThrow();
  }

  private List<String> comments() {
    return forge.comments(proposal());
  }
}

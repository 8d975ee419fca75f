package io.tarmac4j.forge.github;

import static io.tarmac4j.forge.testing.PullFixture.WRITER;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.github.standin.GitHubFixture;
import io.tarmac4j.forge.github.standin.GitHubStandIn;
import io.tarmac4j.forge.standin.Fields;
import io.tarmac4j.forge.standin.HostedHabits;
import io.tarmac4j.forge.standin.HostedPull;
import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Status;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class GitHubHabitsTest extends HostedHabits {
  @Override
  protected PullFixture open(Path directory) {
    return GitHubFixture.withToken(directory);
  }

  @Test
  void githubsOwnRetargetingKeepsTheApprovalTheReviewsAndThePrerequisite() {
    site.protect(1, List.of());
    propose("first");
    site.trunk().commit("second").from("first").file("second", "x").push();
    String n = site.open(false, "second", "first", "Add second", "");
    site.review(WRITER, n, true);
    land(n);
    assertThat(queued()).containsExactly(n);

    site.trunk().commit("main").merging("first").push();
    host().step(() -> host().change(host().pull(n), HostedPull.Kind.BASE, WRITER, "main"));
    rewriteAnswers(
        ".*/timeline", it -> it.replace("base_ref_changed", "automatic_base_change_succeeded"));

    assertThat(queued()).containsExactly(n);
    assertThat(read(n).prerequisite().branch()).isEqualTo("first");
  }

  @Test
  void aStatusMatchesInAnyCaseAndAnUnreadableProfileStopsNothing() {
    newBot("head_checks = CI/Build");
    refuse("/users/.*");
    String n = propose("parser");
    site.review(WRITER, n, true);
    land(n);
    ((GitHubStandIn) host()).commitStatus(head(n), "ci/build", "success");

    assertThat(queued()).containsExactly(n);
    assertThat(forge.review(read(n)).votes().get(0).reviewer().name()).isEqualTo(WRITER);
  }

  @Test
  void withLittleQuotaAMergedRequestGetsOnlyItsStatus() {
    String n = propose("parser");
    land(n);
    Change change = forge.poll().approved().get(0).change();
    host().waitTime = Duration.ofSeconds(1);
    for (int place = 1; place <= 50; place++) {
      forge.pullRequests().orElseThrow().showPosition(change, "position " + place);
    }
    String landed = site.trunk().commit("main").merging("parser").push();

    forge.conclude(change, Status.MERGED, landed);

    assertThat(site.status(n)).startsWith("success").contains(landed);
    assertThat(host().server.hasSeen(it -> it.method().equals("PATCH"))).isFalse();
    assertThat(read(n).status()).isEqualTo(Status.MERGED);
    assertThat(queued()).isEmpty();
  }

  @Test
  void checkNamesARuleThatTheBypassSkips() {
    ((GitHubStandIn) host()).rules.add(Fields.of("type", "required_linear_history"));

    assertThat(forge.check()).contains("a bypass skips required_linear_history on main");
  }
}

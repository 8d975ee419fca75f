package io.tarmac4j.forge.standin;

import static io.tarmac4j.forge.testing.PullFixture.AUTHOR;
import static io.tarmac4j.forge.testing.PullFixture.LANDER;
import static io.tarmac4j.forge.testing.PullFixture.STRANGER;
import static io.tarmac4j.forge.testing.PullFixture.WRITER;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.forge.PullRequests;
import io.tarmac4j.forge.github.standin.GitHubFixture;
import io.tarmac4j.forge.github.standin.GitHubStandIn;
import io.tarmac4j.forge.gitlab.standin.GitLabFixture;
import io.tarmac4j.forge.gitlab.standin.GitLabStandIn;
import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.forge.testing.PullStory;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What people and operators do on GitHub and GitLab, beyond the plain way to a landing. */
class HostedHabitsTest {
  abstract static class Shared extends PullStory {
    StandIn host() {
      return ((StandInFixture<?>) site).site;
    }

    void rewriteAnswers(String path, UnaryOperator<String> change) {
      host()
          .server
          .filter(
              (call, next) -> {
                ApiAnswer answer = next.apply(call);
                return call.path().matches(path) && answer.status() == 200
                    ? new ApiAnswer(200, answer.headers(), change.apply(answer.body()))
                    : answer;
              });
    }

    void refuse(String path) {
      host()
          .server
          .filter((call, next) -> call.path().matches(path) ? host().fault(404) : next.apply(call));
    }

    private Forge botLoggedInAs(String login, String keys) {
      String section = site.section().replace(StandIn.token(StandIn.BOT), StandIn.token(login));
      Config config = Config.parse(section + keys, Dirs.under(temp.resolve(login)));
      Target target = config.target(site.target());
      return ForgeProvider.of(target).open(config, target);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anotherLoginForTheBotRevivesNoApproval(boolean byReview) {
      String keys = "land_on_review = " + byReview;
      newBot(keys);
      String n = propose("parser");
      if (byReview) {
        site.review(LANDER, n, true);
      } else {
        land(n);
      }
      forge.conclude(forge.poll().approved().get(0).change(), Status.NEEDS_REVIEW, null);

      forge = botLoggedInAs(WRITER, keys);

      assertThat(queued()).isEmpty();
      assertThat(queued()).isEmpty();
      assertThat(lastAnswer(n)).contains("under another login");
      land(n);
      assertThat(queued()).containsExactly(n);
    }

    @Test
    void aCommandFromTheBotsOwnAccountIsExplained() {
      String n = propose("parser");
      land(n);

      forge = botLoggedInAs(LANDER, "");

      assertThat(queued()).isEmpty();
      assertThat(forge.pullRequests().orElseThrow().whyWaiting(read(n)).orElseThrow())
          .contains("the bot's own account");
    }

    @Test
    void anEditThatALaterCommentHidesVoidsTheApprovalAndAnEarlierEditDoesNot() {
      String after = propose("after");
      String before = propose("before");
      assertThat(queued()).isEmpty();

      land(after);
      site.editDescription(AUTHOR, after, "Fixes #1");
      site.comment(AUTHOR, after, "Thanks!");
      site.editDescription(AUTHOR, before, "Fixes #1");
      land(before);

      assertThat(queued()).containsExactly(before);
      assertWaits(after, "edited");
    }

    @Test
    void aNearMissGetsOneHintAndAnotherBotsCommandNone() {
      String n = propose("parser");
      site.comment(STRANGER, n, "!help\n!deploy\n@tarmac-bot thanks");
      site.comment(LANDER, n, "!lnad\n@tarmac-bot r+");

      assertThat(queued()).isEmpty();
      assertThat(queued()).isEmpty();

      assertThat(botComments(n))
          .singleElement()
          .asString()
          .startsWith("Nothing was done. The commands are `!land`");
    }

    @Test
    void whatAnApprovedRequestLacksIsKnownWithoutAskingTheForge() {
      site.protect(1, List.of());
      String n = propose("parser");
      land(n);
      assertThat(queued()).isEmpty();
      PullRequests requests = forge.pullRequests().orElseThrow();
      int before = site.requestCount();

      assertThat(requests.waitingAtLastPoll(n).orElseThrow().reason()).contains("0 of 1 required");

      assertThat(forge.openAtLastPoll()).extracting(Proposal::id).containsExactly(n);
      assertThat(site.requestCount()).isEqualTo(before);
      site.review(WRITER, n, true);
      assertThat(queued()).containsExactly(n);
      assertThat(requests.waitingAtLastPoll(n)).isEmpty();
      assertThat(requests.commander(read(n))).contains(LANDER);
    }

    @Test
    void aRejectionSaysWhatToDoAndLinksOnlyWhatTheBotNames() {
      String n = propose("parser");
      Change change = new Change(n, null, head(n), host().clock.instant());

      forge
          .pullRequests()
          .orElseThrow()
          .explainRejection(
              change,
              "why",
              "make_test failed:\n\n@all",
              List.of("https://ci.example/1", "https://ci.example/> @all"));

      assertThat(lastAnswer(n))
          .startsWith(head(n) + " is rejected.")
          .contains(
              "`!retry`. <https://ci.example/1> `https://ci.example/> @all`\n\n    make_test");
    }
  }

  @Nested
  class OnGitHub extends Shared {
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

  @Nested
  class OnGitLab extends Shared {
    @Override
    protected PullFixture open(Path directory) {
      return new GitLabFixture(directory);
    }

    private void dropField(String name) {
      rewriteAnswers(
          ".*",
          body -> {
            JsonNode json = Json.object("{\"body\":" + body + "}");
            json.findParents(name).forEach(it -> it.withObject("").remove(name));
            return json.path("body").toString();
          });
    }

    @Test
    void approvalRulesApplyWithoutTheDeprecatedField() {
      site.protect(1, List.of());
      dropField("approvals_before_merge");
      String n = propose("parser");
      site.review(WRITER, n, true);
      push("parser");
      land(n);

      assertWaits(n, "0 of 1 required");
    }

    @Test
    void aLandingNeedsNeitherTheListOfUsersNorStateEvents() {
      refuse("/users.*|.*/resource_state_events");
      String n = propose("parser");
      site.review(WRITER, n, true);
      land(n);

      assertThat(queued()).containsExactly(n);
      assertThat(forge.review(read(n)).votes().get(0).reviewer().name()).isEqualTo("Alan Turing");
    }

    @Test
    void aVetoThatOnlyTheListOfReviewersShowsCounts() {
      dropField("reviewers");
      rewriteAnswers(".*/notes", it -> it.replace("requested changes", "left review comments"));
      String n = propose("parser");
      site.review(WRITER, n, false);
      land(n);

      assertThat(queued()).isEmpty();
    }

    @Test
    void aPipelineThatWasCancelledForALaterOneDoesNotCount() {
      String commit = push("parser");
      var ci = ((GitLabStandIn) host()).pipelines;
      ci.job(false, commit, "parser", "test", "canceled", false);
      ci.job(false, commit, "refs/merge-requests/1/head", "test", "success", false);

      assertThat(forge.checks(commit))
          .hasSize(2)
          .allMatch(it -> it.state() == CommitCheck.State.SUCCESS);
    }
  }
}

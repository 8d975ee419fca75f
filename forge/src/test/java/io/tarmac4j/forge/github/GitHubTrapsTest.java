package io.tarmac4j.forge.github;

import static io.tarmac4j.forge.testing.PullFixture.LANDER;
import static io.tarmac4j.forge.testing.PullFixture.STRANGER;
import static io.tarmac4j.forge.testing.PullFixture.WRITER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.github.standin.GitHubFixture;
import io.tarmac4j.forge.github.standin.GitHubStandIn;
import io.tarmac4j.forge.standin.ApiAnswer;
import io.tarmac4j.forge.standin.Fields;
import io.tarmac4j.forge.standin.HostedStories;
import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.forge.testing.PullForgeFixture;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class GitHubTrapsTest extends HostedStories<GitHubStandIn> {
  @Override
  protected PullFixture open(Path directory) {
    return GitHubFixture.withToken(directory);
  }

  @Override
  protected void linkPagesTo(String root) {
    host().linkRoot = root;
  }

  @Override
  protected void neverMarkMerged() {
    host().neverMarksMerged = true;
  }

  @Test
  void withoutTheForksPushesAMovedReviewAndABareCommandDoNotCount() {
    host().hidesForkActivity = true;
    newBot("land_on_review = true");
    site.fork().commit("parser").file("parser", "good").push();
    String n = site.open(true, "parser", "main", "Add a parser", "");
    site.review(WRITER, n, true);
    site.fork().commit("parser").from("main").file("parser", "evil").push();
    String head = site.fork().commit("parser").file("more", "x").push();
    site.comment(LANDER, n, "!land");

    assertThat(queued()).isEmpty();
    assertThat(lastAnswer(n)).contains("!land " + head);
    site.review(WRITER, n, true);
    assertThat(queued()).containsExactly(n);
  }

  @Test
  void withoutForgeLandersWhoeverMayWriteCommands() {
    Config config =
        Config.parse(site.section().replaceFirst("forge_landers.*", ""), Dirs.under(temp));
    forge = new GitHubProvider().open(config, config.targets().get(0));
    String n = propose("parser");
    site.comment(STRANGER, n, "!land");
    site.comment("dependabot[bot]", n, "!land");
    assertThat(queued()).isEmpty();
    site.comment(WRITER, n, "!land");
    long veto = host().review(LANDER, n, "CHANGES_REQUESTED");
    assertWaits(n, "grace has requested changes");

    host().dismiss(n, veto);

    assertThat(queued()).containsExactly(n);
    assertThat(forge.isAmong("7+Alan@users.noreply.127.0.0.1", List.of(WRITER))).isTrue();
  }

  @Test
  void aNamePassesOnlyIfItsStatusAndItsNewestRunInEverySuiteHave() {
    String commit = push("parser");
    host().checkRun(commit, 1, "twice", "failure");
    host().checkRun(commit, 2, "twice", "success");
    host().checkRun(commit, 1, "rerun", "failure");
    host().checkRun(commit, 1, "rerun", "success");
    host().checkRun(commit, 1, "both", "success");
    host().commitStatus(commit, "both", "pending");
    host().commitStatus(commit, "error", "error");
    for (String ending :
        List.of("skipped", "neutral", "cancelled", "action_required", "timed_out")) {
      host().checkRun(commit, 1, ending, ending);
    }

    assertThat(forge.checks(commit))
        .extracting(it -> it.name() + " " + it.state())
        .containsExactlyInAnyOrder(
            "twice failure",
            "rerun success",
            "both pending",
            "error failure",
            "timed_out failure",
            "skipped cancelled",
            "neutral cancelled",
            "cancelled cancelled",
            "action_required cancelled");
  }

  @Test
  void whatTheBotCannotJudgeIsAWaitWithAReason() {
    String n = propose("parser");
    land(n);
    host().nativeStack.add(Long.valueOf(n));
    assertWaits(n, "GitHub's own stacks");
    host().nativeStack.clear();

    host().rules.add(pullRequestRule());
    assertWaits(n, "cannot read or enforce");
    assertThatThrownBy(forge::check).hasMessageContaining("requires reviews by code owners");
    newBot("voting_criteria = Disapprove == 0");
    assertWaits(n, "0 of 1 required");

    host().rules.clear();
    site.protect(0, List.of());
    host()
        .server
        .filter(
            (call, next) ->
                call.path().endsWith("/protection") ? host().fault(403) : next.apply(call));
    newBot("");
    assertWaits(n, "cannot read or enforce");
    assertThatThrownBy(forge::check).hasMessageContaining("read access to administration");
  }

  @Test
  void checkNamesEachMissingSettingAndRight() {
    site.protect(1, List.of("build"));
    assertThat(forge.check()).contains("tarmac-bot, which may write");
    host().gate.scopes = null;
    newBot("");
    assertThat(forge.check()).contains("were not tested");

    host().gate.scopes = "repo";
    host().bypass = "pull_requests_only";
    host()
        .protection
        .withObject("required_pull_request_reviews")
        .remove("bypass_pull_request_allowances");
    host().protection.putObject("required_linear_history").put("enabled", true);
    newBot("land_label = absent\nci_checks = build");

    assertThatThrownBy(forge::check)
        .hasMessageContainingAll(
            "the scope workflow",
            "the ruleset \"trunk\" stops the bot on main (required_status_checks)",
            "stops the bot on branches under tarmac/",
            "to bypass required pull requests",
            "required_linear_history",
            "no label absent");
  }

  @Test
  void statusesStopWhileThereAreStillWritesLeftForComments() {
    String n = propose("parser");
    land(n);
    Path home = temp.resolve("cron");
    Forge bot = PullForgeFixture.open(site, "", home);
    Change change = bot.poll().approved().get(0).change();
    host().waitTime = Duration.ofSeconds(1);
    for (int place = 1; place <= 110; place++) {
      host().clock.advance(Duration.ofSeconds(2));
      bot.pullRequests().orElseThrow().showPosition(change, "position " + place);
    }
    assertThat(host().server.log())
        .filteredOn(it -> it.call().isWrite())
        .hasSize(GitHubLimits.FOR_POSITIONS);

    // Other processes have written meanwhile.
    Path file = onlyFileIn(Dirs.under(home).cache().resolve("github-writes-1"));
    repeatLines(file, GitHubLimits.FOR_STATUSES / GitHubLimits.FOR_POSITIONS);
    bot.comment(change, "why", "It failed");
    bot.conclude(change, Status.NEEDS_REVIEW, null);
    assertThat(lastAnswer(n)).contains("It failed");
    assertThat(site.status(n)).startsWith("pending");
    assertThat(bot.poll().approved()).isEmpty();

    host().clock.advance(Duration.ofHours(1));
    site.comment(STRANGER, n, "Pity");
    bot.poll();
    assertThat(site.status(n)).startsWith("failure");
  }

  @Test
  void anUnchangedApprovedRequestCostsNoQuotaAndAnEmptyQuotaIsWaitedOut() {
    String n = propose("parser");
    land(n);
    for (int poll = 0; poll < 2; poll++) {
      assertThat(queued()).containsExactly(n);
    }
    int before = site.requestCount();
    assertThat(queued()).containsExactly(n);
    assertThat(host().server.log().stream().skip(before))
        .isNotEmpty()
        .allMatch(it -> it.answer().status() == 304);

    host().gate.quota = 1;
    assertThatThrownBy(forge::poll)
        .matches(e -> ForgeException.isTransient((Exception) e))
        .hasMessageContaining("rate limit");
    before = site.requestCount();
    assertThatThrownBy(forge::poll).hasMessageContaining("rate limit lasts until");
    assertThat(site.requestCount()).isEqualTo(before);
  }

  @Test
  void aRenamedRepositoryIsFollowed() {
    String n = propose("parser");
    land(n);
    String api = host().server.apiUrl();
    host()
        .server
        .filter(
            (call, next) ->
                call.path().startsWith("/repos/acme/") && !call.path().endsWith("/activity")
                    ? ApiAnswer.error(call.isWrite() ? 307 : 301, "Moved")
                        .with(
                            "Location",
                            api
                                + call.path().replaceFirst("/repos/acme/\\w+", "/repositories/1")
                                + "?"
                                + call.query())
                    : next.apply(call));

    assertThat(queued()).containsExactly(n);
    assertThat(botComments(n)).hasSize(1);
  }

  private static ObjectNode pullRequestRule() {
    ObjectNode settings =
        Fields.of("required_approving_review_count", 1, "require_code_owner_review", true);
    Fields.all(
        settings,
        "dismiss_stale_reviews_on_push require_last_push_approval required_review_thread_resolution",
        false);
    return Fields.of("type", "pull_request", "parameters", settings);
  }

  private static Path onlyFileIn(Path directory) {
    File[] files = directory.toFile().listFiles();
    assertThat(files).hasSize(1);
    return files[0].toPath();
  }

  private static void repeatLines(Path file, int times) {
    try {
      Files.writeString(file, (Files.readString(file) + "\n").repeat(times));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

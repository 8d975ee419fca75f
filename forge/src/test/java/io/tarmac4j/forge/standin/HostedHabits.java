package io.tarmac4j.forge.standin;

import static io.tarmac4j.forge.testing.PullFixture.AUTHOR;
import static io.tarmac4j.forge.testing.PullFixture.LANDER;
import static io.tarmac4j.forge.testing.PullFixture.STRANGER;
import static io.tarmac4j.forge.testing.PullFixture.WRITER;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgePoll;
import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.forge.PullRequests;
import io.tarmac4j.forge.testing.PullStory;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Target;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What people and operators do on GitHub and GitLab, beyond the plain way to a landing. */
public abstract class HostedHabits extends PullStory {
  protected StandIn host() {
    return ((StandInFixture<?>) site).site;
  }

  protected void rewriteAnswers(String path, UnaryOperator<String> change) {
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

  protected void refuse(String path) {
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
  public void anotherLoginForTheBotRevivesNoApproval(boolean byReview) {
    String keys = "land_on_review = " + byReview;
    newBot(keys);
    String n = propose("parser");
    if (byReview) {
      site.review(LANDER, n, true);
    } else {
      land(n);
    }
    site.comment(LANDER, n, "!try " + head(n));
    ForgePoll poll = forge.poll();
    forge.pullRequests().orElseThrow().answer(poll.commands().get(0), "Trying");
    forge.conclude(poll.approved().get(0).change(), Status.NEEDS_REVIEW, null);

    forge = botLoggedInAs(WRITER, keys);

    assertThat(forge.poll().commands()).isEmpty();
    assertThat(queued()).isEmpty();
    land(n);
    assertThat(queued()).containsExactly(n);
  }

  @Test
  public void aCommandFromTheBotsOwnAccountIsExplained() {
    String n = propose("parser");
    land(n);

    forge = botLoggedInAs(LANDER, "");

    assertThat(queued()).isEmpty();
    assertThat(forge.pullRequests().orElseThrow().whyWaiting(read(n)).orElseThrow())
        .contains("the bot's own account");
  }

  @Test
  public void anEditThatALaterCommentHidesVoidsTheApprovalAndAnEarlierEditDoesNot() {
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
  public void aNearMissGetsOneHintAndAnotherBotsCommandNone() {
    String n = propose("parser");
    site.comment(STRANGER, n, "!help\n!deploy\n@tarmac-bot thanks");
    List<String> slips = List.of("!lnad\n!tyr", "@tarmac-bot r+", "!cancle now", "!land.");
    slips.forEach(it -> site.comment(LANDER, n, it));

    assertThat(queued()).isEmpty();
    assertThat(queued()).isEmpty();

    assertThat(botComments(n))
        .hasSameSizeAs(slips)
        .allMatch(it -> it.startsWith("Nothing was done. The commands are `!land`"));
  }

  @Test
  public void whatAnApprovedRequestLacksIsKnownWithoutAskingTheForge() {
    site.protect(1, List.of());
    String n = propose("parser");
    land(n);
    assertThat(queued()).isEmpty();
    PullRequests requests = forge.pullRequests().orElseThrow();
    int before = site.requestCount();

    assertThat(requests.waitingAtLastPoll(n).orElseThrow().reason()).contains("0 of 1 required");

    assertThat(requests.waitingAtLastPoll("parser")).isEqualTo(requests.waitingAtLastPoll(n));
    assertThat(forge.openAtLastPoll()).extracting(Proposal::id).containsExactly(n);
    assertThat(site.requestCount()).isEqualTo(before);
    site.review(WRITER, n, true);
    assertThat(queued()).containsExactly(n);
    assertThat(requests.waitingAtLastPoll(n)).isEmpty();
    assertThat(requests.commander(read(n))).contains(LANDER);
  }

  @Test
  public void aRejectionSaysWhatToDoAndLinksOnlyWhatTheBotNames() {
    String n = propose("parser");
    Change change = new Change(n, null, head(n), host().clock.instant());

    forge
        .pullRequests()
        .orElseThrow()
        .explainRejection(
            change,
            "why",
            "make_test failed:\n\n@all",
            "https://ci.example/1",
            "https://bot.example/> @all");

    assertThat(lastAnswer(n))
        .startsWith(head(n) + " is rejected.")
        .contains(
            "`!retry`. [The failed check](<https://ci.example/1>).",
            "The log: `https://bot.example/> @all`.\n\n    make_test");
  }
}

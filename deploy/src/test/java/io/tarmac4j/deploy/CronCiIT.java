package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.model.Status;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** An outside CI that posts its results to {@code tarmac merge}. */
class CronCiIT extends Story {
  @Test
  void theNextRunTakesOverWhatAKilledOneStaged() {
    target("ci_checks = test\nci_token = token-of-the-ci\nparallel_builds = 2");
    var good = forge.propose("good").approve();
    var bad = forge.propose("bad").approve();
    Run killed = bot.start("merge");
    // With one slot, the second is staged only once the router has stored the first.
    bot.until("two staged builds", () -> staged().size() == 2);
    killed.kill();
    String first = staged().stream().filter(commit -> !isBad(commit)).findAny().orElseThrow();

    Run next = bot.start("merge");
    bot.until(
        "the run to end",
        () -> {
          for (String commit : staged()) {
            if (commit.equals(first) || isBad(commit)) {
              post(commit, isBad(commit) ? "failure" : "success");
            }
          }
          return !next.isAlive();
        });

    assertThat(next.status()).as("%s", next).isZero();
    assertThat(forge.landed()).containsExactly(good);
    assertThat(trunk.tree("main")).isEqualTo(trunk.tree(first));
    assertThat(bad.status()).isEqualTo(Status.NEEDS_REVIEW);
    assertThat(bad.comments()).singleElement().asString().contains("test (failure)");
    assertThat(staged()).isEmpty();
  }

  private boolean isBad(String commit) {
    return trunk.files(commit).containsKey("bad.txt");
  }

  private List<String> staged() {
    return trunk.refs().entrySet().stream()
        .filter(ref -> ref.getKey().startsWith("refs/heads/tarmac/"))
        .map(Map.Entry::getValue)
        .toList();
  }

  private void post(String commit, String state) throws InterruptedException {
    String body =
        "{\"target\":\"%s\",\"commit\":\"%s\",\"name\":\"test\",\"state\":\"%s\"}"
            .formatted(TestForge.TARGET, commit, state);
    try {
      bot.send(
          bot.request("/api/checks")
              .header("Authorization", "Bearer token-of-the-ci")
              .POST(HttpRequest.BodyPublishers.ofString(body)));
    } catch (IOException notListening) {
      // The run has not begun, or has ended.
    }
  }
}

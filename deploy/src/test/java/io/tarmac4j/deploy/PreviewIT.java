package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Status;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** Merge previews, on the command line and under {@code serve}. */
class PreviewIT extends Story {
  @Test
  void previewsFollowTheSourceAndTheTargetAndAConflictIsNoticedOnce() throws Exception {
    target("conflict_notices = true");
    var parser = forge.propose("parser");
    forge.propose("cli").after(parser);
    var readme = forge.propose("readme").file("README", "A fine project.\n");
    trunk.commit("main").file("README", "A good project.\n").push();

    assertThat(bot.succeed("preview").out().lines())
        .hasSize(3)
        .contains(
            "git:gadget cli: 1 file, +1 -0, merges cleanly",
            "git:gadget parser: 1 file, +1 -0, merges cleanly")
        .anyMatch(line -> line.matches("git:gadget readme: .*, conflicts in README"));
    assertThat(bot.succeed("preview", "git:gadget", "cli").out())
        .contains("+++ b/cli.txt")
        .doesNotContain("parser.txt");
    assertThat(readme.comments()).isEmpty();

    bot.succeed("preview", "--refresh");
    assertThat(readme.comments()).singleElement().asString().contains("conflicts", "README");

    // It still conflicts after trunk has moved, which is no news. No poll follows the landing.
    var news = forge.propose("news").approve();
    Run serve = bot.serve();
    awaitStatus(news, Status.MERGED);
    bot.until("a preview on the new trunk", () -> page("readme").contains(shortened(trunk.tip())));

    parser.file("news.txt", "other news\n");
    bot.succeed("request", "poll");
    bot.until("a notice", () -> !parser.comments().isEmpty());
    assertThat(page("parser")).contains("Conflicts in news.txt", shortened(parser.tip()));
    serve.stop();

    assertThat(parser.comments()).singleElement().asString().contains("news.txt");
    assertThat(readme.comments()).hasSize(1);
    assertThat(readme.status()).isEqualTo(Status.NEEDS_REVIEW);
  }

  private String page(String proposal) throws IOException, InterruptedException {
    return bot.send(bot.request("/preview?target=git:gadget&proposal=" + proposal)).body();
  }

  private static String shortened(String commit) {
    return "<code>" + commit.substring(0, 7) + "</code>";
  }
}

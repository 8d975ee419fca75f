package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The dashboard in a real browser. It leaves pictures in deploy/target/screenshots. */
class DashboardIT extends Story {
  private static final String MESSAGE = "Escape <img src=x onerror=alert(1)> in titles";
  private static final String OUTPUT = "</pre><script>document.title = 'run'</script>";
  private static final String TESTS =
      """
      echo 'cc -O2 -Wall -o gadget src/*.c'
      if [ -e slow.txt ]; then
        printf 'the token is dashboard-'
        until [ -e "$1/more" ]; do sleep 0.2; done
        printf 'token\\n\\033[33m<img src=x>\\033[0m is still building\\n'
        sleep 600
      fi
      while [ -e "$1/hold" ]; do sleep 0.2; done
      for suite in lexer parser printer; do printf '\\033[32mok\\033[0m    %s\\n' $suite; done
      if [ -e broken.txt ]; then
        printf '\\033[1;31mFAIL\\033[0m  html\\n  expected: an empty page\\n  but got:  '
        cat broken.txt
        echo '3 passed, 1 failed'
        exit 1
      fi
      echo '3 passed'
      """;
  private static final String PARSER =
      """
      #include "parser.h"

      node *parse(lexer *in) {
        node *list = empty_list();
        while (peek(in) != END) {
          append(list, statement(in));
        }
        return list;
      }
      """;

  private Browser browser;

  @Test
  void showsLandingsRejectionsBuildsAndPreviewsAsTheyHappen() throws IOException {
    trunk.commit("main").file("run-tests", TESTS).file("src/parser.c", PARSER).push();
    bot.configure(
        """
        [Tarmac]
        sandbox = none
        poll_interval = 1
        merger_jobs = 3
        http_token = dashboard-token

        %1$s
        verify_command = sh run-tests %2$s
        batch_size = 2
        parallel_builds = 3

        [git:widget]
        url = %2$s/absent.git
        """
            .formatted(forge.section(), temp));
    try (Browser opened = new Browser(temp.resolve("chromium"))) {
      browser = opened;
      Run serve = bot.serve();
      browser.open(bot.url("/"));
      browser.follow("h2 a[href$=gadget]");
      assertThat(browser.text(".queue")).contains("Nothing is queued");
      browser.screenshot("empty");

      aLandingAndARejectionShowWithoutAReload();
      aLogGrowsUntilItsBuildIsCancelled();
      aBusyQueueShowsWhatEachBuildIsStackedOn();
      previewsShowDiffsAndConflicts();

      browser.open(bot.url("/"));
      awaitText(".notice", "cannot poll");
      pictures("targets");
      assertThat(browser.complaints()).isEmpty();
      serve.stop();
      awaitText("header", "the router does not answer");
    }
  }

  private void aLandingAndARejectionShowWithoutAReload() throws IOException {
    browser.script("window.untouched = true");
    forge.propose("escape-titles", MESSAGE).approve();
    awaitText(".history", MESSAGE);
    forge.propose("html-output", "Print HTML").file("broken.txt", OUTPUT + "\n").approve();
    awaitText(".history", "rejected");

    assertThat(browser.script("return window.untouched")).isEqualTo(true);
    assertThat(browser.count("main img")).isZero();
    assertThat(browser.count(".plot circle")).isEqualTo(1);
    assertThat(browser.count(".plot path")).isEqualTo(1);

    browser.follow(".history a[href^=log]");
    assertThat(browser.text(".log")).contains("FAIL  html", OUTPUT).doesNotContain("[32m");
    assertThat(browser.count("main script")).isZero();
    pictures("log");
    browser.follow("h1 a");
    browser.follow(".history li:last-child a[href^=log]");
    assertThat(browser.text("main")).contains(MESSAGE, "3 passed");
    browser.follow("h1 a");
  }

  private void aLogGrowsUntilItsBuildIsCancelled() throws IOException {
    forge
        .propose("slow-tests", "Test with a large input")
        .file("slow.txt", "")
        .vote("grace", Vote.Kind.APPROVE)
        .approve();
    awaitText(".builds", "live log");
    browser.follow(".builds a[href^=log]");
    assertThat(browser.count("button")).isZero();
    String log = (String) browser.script("return location.href");
    browser.open(
        URI.create(bot.url("/login").toString().replace("://", "://ada:dashboard-token@")));
    browser.open(URI.create(log));
    awaitText(".log", "the token is");
    browser.script("window.untouched = true");
    touch("more");
    awaitText(".log", "the token is ***\n<img src=x> is still building");
    assertThat(browser.script("return window.untouched")).isEqualTo(true);
    assertThat(browser.count("main img")).isZero();
    pictures("live");

    browser.press("button.cancel");
    awaitText(".heading", "stopped");
    assertThat(browser.text(".log")).contains("is still building");
    browser.follow(".subjects a");
    assertThat(browser.text(".timeline"))
        .containsSubsequence("cancelled by ada", "stopped", "Build of slow-tests", "queued");
    awaitText(".votes", "Approve");
    assertThat(browser.text("button")).isEqualTo("Retry");
    pictures("proposal");
    browser.follow("h1 a");
  }

  private void aBusyQueueShowsWhatEachBuildIsStackedOn() throws IOException {
    String bounded = PARSER.replace("!= END", "!= END && length(list) < MOST");
    String recovering = PARSER.replace("!= END", "!= END && recover(in)");
    forge.propose("recovery", "Go on after a syntax error").file("src/parser.c", recovering);
    List<TestProposal> landing =
        List.of(
            forge.propose("limits", "Bound the length of a list").file("src/parser.c", bounded),
            forge.propose("man-page", "Describe every option"),
            forge.propose("faster-lexer", "Read input in blocks"));
    landing.forEach(TestProposal::approve);
    landing.forEach(proposal -> awaitStatus(proposal, Status.MERGED));

    var lines =
        forge
            .propose("line-numbers", "Remember where a list begins")
            .file("src/parser.c", bounded.replace("empty_list()", "empty_list_at(line(in))"));
    awaitText(".previews", "1 conflict");
    awaitText(".previews", "line-numbers");

    touch("hold");
    forge.propose("unicode", "Accept any letter in a name").approve();
    forge.propose("json-output", "Print the tree as JSON").approve();
    forge.propose("fix-leak", "Free the tree after an error").approve();
    forge.propose("colours", "Colour errors on a terminal").approve();
    forge.propose("locations", "Name the line in each error").after(lines).approve();

    awaitText(".queue [data-kind=held]", "line-numbers");
    bot.until("a stacked build", () -> browser.count(".builds .beneath") > 0);
    bot.until("the builds to start", () -> !browser.text(".builds").contains("awaits a merger"));

    assertThat(browser.text(".builds .own")).contains("unicode");
    pictures("busy");
    browser.follow("a[href^=week]");
    assertThat(browser.text(".reasons")).contains("verify_command failed");
    pictures("week");
    browser.follow("h1 a");
  }

  private void previewsShowDiffsAndConflicts() throws IOException {
    browser.follow(".previews a[href$=recovery]");
    assertThat(browser.text(".notice")).isEqualTo("Conflicts in src/parser.c");
    pictures("conflict");
    browser.follow("h1 a");
    browser.follow(".previews a[href$=line-numbers]");
    assertThat(browser.text(".added")).contains("empty_list_at");
    pictures("preview");
  }

  private void awaitText(String selector, String text) {
    bot.until(text + " in " + selector, () -> browser.text(selector).contains(text));
  }

  /** The page on a desktop, in the dark, and on a phone, which it must fit. */
  private void pictures(String name) throws IOException {
    browser.screenshot(name);
    Object light = browser.script("return getComputedStyle(document.body).backgroundColor");
    browser.scheme("dark");
    assertThat(browser.script("return getComputedStyle(document.body).backgroundColor"))
        .isNotEqualTo(light);
    browser.screenshot(name + "-dark");
    browser.scheme("light");
    browser.phone();
    browser.screenshot(name + "-phone");
    assertThat(browser.scrollsSideways()).as("%s on a phone scrolls sideways", name).isFalse();
    browser.desktop();
  }
}

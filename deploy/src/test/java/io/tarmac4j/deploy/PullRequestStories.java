package io.tarmac4j.deploy;

import static io.tarmac4j.forge.testing.PullFixture.LANDER;
import static io.tarmac4j.forge.testing.PullFixture.WRITER;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.notifier.testing.Chatter;
import io.tarmac4j.notifier.testing.Ngircd;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built program on a pull-request forge. Each such forge has a subclass. */
abstract class PullRequestStories {
  @TempDir Path temp;
  Bot bot;
  private final List<PullFixture> sites = new ArrayList<>();

  /** A new repository, with its files under this directory. */
  abstract PullFixture open(Path directory) throws Exception;

  /** Makes the forge tell this bot of changes, signed with the secret. */
  abstract void addWebhook(PullFixture site, String secret) throws Exception;

  @BeforeEach
  void begin() {
    bot = new Bot(temp.resolve("bot"));
  }

  @AfterEach
  void end() {
    bot.close();
    sites.forEach(PullFixture::close);
  }

  private PullFixture site() throws Exception {
    PullFixture site = open(Files.createDirectory(temp.resolve("site" + sites.size())));
    sites.add(site);
    return site;
  }

  @Test
  void requestsFromForksLandByCommentByLabelAndFromChatUnderEachMethod() throws Exception {
    try (var irc = new Ngircd(temp)) {
      Chatter grace = irc.join("grace", "#widget");
      irc.services().logIn("grace", "grace");
      var config = new StringBuilder("[Tarmac]\nsandbox = none\nirc_server = " + irc.url() + "\n");
      config.append("irc_channels = #widget\nlanders = grace\nwebhook_secret = hush-hush\n");
      config.append(
          "verify_command = true\nland_label = land\nbatch_size = 3\npoll_interval = 30\n");
      var numbers = new LinkedHashMap<PullFixture, List<String>>();
      for (String method : List.of("merge", "squash", "rebase")) {
        PullFixture site = site();
        site.protect(1, List.of());
        config.append(site.section()).append("merge_method = " + method + "\n");
        numbers.put(
            site, Stream.of("comment", "label", "chat").map(it -> reviewed(site, it)).toList());
      }
      bot.configure(config.toString());
      Run serve = bot.serve();
      grace.awaitLine(":tarmac!~tarmac@127.0.0.1 JOIN");

      for (PullFixture site : sites) {
        addWebhook(site, "hush-hush");
        List<String> requests = numbers.get(site);
        site.comment(LANDER, requests.get(0), "!land " + site.fork().tip("comment"));
        site.label(WRITER, requests.get(1));
        grace.say("#widget", "!land %s %s".formatted(site.target(), requests.get(2)));

        String ended = site == sites.get(0) || site.marksRewrittenAsMerged() ? "merged" : "closed";
        for (String number : numbers.get(site)) {
          bot.until(site.target() + " " + number, () -> site.state(number).equals(ended));
          bot.until("the status of " + number, () -> site.status(number).startsWith("success"));
        }
        assertThat(site.trunk().files()).containsKeys("comment", "label", "chat");
        assertThat(site.trunk().landed()).containsExactlyInAnyOrderElementsOf(numbers.get(site));
      }
      PullFixture site = sites.get(0);
      String head = site.fork().commit("early").file("early", "x").push();
      String early = site.open(true, "early", "main", "Add early", "");
      site.comment(LANDER, early, "!land " + head);
      bot.until(
          "the reason",
          () ->
              bot.succeed("status", site.target(), "#" + early)
                  .out()
                  .contains("is approved, but waits: it has 0 of 1"));
      assertThat(serve.stop().status()).isZero();
    }
  }

  private static String reviewed(PullFixture site, String branch) {
    site.fork().commit(branch).file(branch, "x").push();
    String number = site.open(true, branch, "main", "Add " + branch, "");
    site.review(WRITER, number, true);
    return number;
  }

  @Test
  void oneRunLandsAStackOfThreeRejectsABadRequestAndAnswersCommands() throws Exception {
    PullFixture site = site();
    String issue = site.openIssue("It crashes");
    var stack = new ArrayList<String>();
    String base = "main";
    for (String branch : List.of("one", "two", "three")) {
      String head = site.trunk().commit(branch).from(base).file("count", branch).push();
      stack.add(
          site.open(false, branch, base, "Add " + branch, "<!-- Say why -->\nFixes #" + issue));
      site.comment(LANDER, stack.get(stack.size() - 1), "!land " + head);
      base = branch;
    }
    String broken = site.trunk().commit("bad").file("broken", "x").push();
    String bad = site.open(false, "bad", "main", "Break it", "");
    site.comment(LANDER, bad, "!land " + broken + "\n!try " + broken + "\n!status");
    bot.configure(
        "[Tarmac]\nsandbox = none\n"
            + site.section()
            + "merge_method = squash\ndelete_landed_branches = true\n"
            + "verify_command = echo @grace; test ! -e broken\n");

    Run run = bot.merge();

    assertThat(site.trunk().landed()).as("%s", run).isEqualTo(stack);
    assertThat(site.trunk().files()).containsEntry("count", "three");
    assertThat(site.trunk().show("main").getFullMessage())
        .startsWith("Add three (%s)\n\nFixes #%s\n".formatted(site.reference(stack.get(2)), issue));
    assertThat(stack)
        .extracting(site::state)
        .containsOnly(site.marksRewrittenAsMerged() ? "merged" : "closed");
    assertThat(site.trunk().refs()).containsOnlyKeys("refs/heads/main", "refs/heads/bad");
    assertThat(site.isIssueOpen(issue)).isFalse();
    assertThat(site.status(bad)).startsWith("failure");
    List<String> comments = List.copyOf(site.comments(bad).values());
    assertThat(comments)
        .anyMatch(it -> it.contains("Trying " + broken))
        .anyMatch(it -> it.contains("A try build did not pass"))
        .anyMatch(it -> it.contains("Queued at position"))
        .anyMatch(it -> it.startsWith(broken + " is rejected."))
        .anyMatch(it -> it.matches("(?s).*\n {4,}@grace\n.*"));

    bot.close();
    bot = new Bot(temp.resolve("new")).configure(site.section());
    bot.merge();
    assertThat(site.trunk().landed()).isEqualTo(stack);
    assertThat(site.comments(bad).values()).containsExactlyElementsOf(comments);
  }
}

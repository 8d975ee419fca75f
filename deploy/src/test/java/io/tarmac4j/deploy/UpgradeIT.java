package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.router.testing.Postgres;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/**
 * Takes over from a release that was killed in the middle of its work, with a plugin that was
 * compiled against that release. {@code src/test/released/record.sh} tells what the state holds.
 */
@Execution(ExecutionMode.CONCURRENT)
class UpgradeIT {
  static final Path RELEASED = Bot.CHECKOUT.resolve("deploy/src/test/released");

  private static final String TOKEN = "upgrade-token";

  private final ObjectMapper json = new ObjectMapper();
  @TempDir private Path temp;
  private Bot bot;
  private TestRemote remote;

  @BeforeEach
  void begin() {
    bot = new Bot(temp.resolve("bot"));
    remote = TestRemote.empty(temp.resolve("gadget.git"));
  }

  @AfterEach
  void end() {
    bot.close();
  }

  @Test
  void finishesTheWorkLeftInSqlite() throws Exception {
    unpack("sqlite.zip");
    String brokenJob = refreshHistory("jdbc:sqlite:" + bot.dirs().state().resolve("router.db"));
    finishesTheWork("", brokenJob);
  }

  @Test
  void finishesTheWorkLeftInPostgresql() throws Exception {
    try (var postgres = Postgres.start()) {
      unpack("postgresql.zip");
      String url = postgres.newDatabase();
      try (var connection = DriverManager.getConnection(url);
          var sql = connection.createStatement()) {
        sql.execute(Files.readString(temp.resolve("database.sql")));
      }
      finishesTheWork(url, refreshHistory(url));
    }
  }

  @Test
  void mergeFinishesTheWorkTooAndLeavesThePausedQueue() throws Exception {
    unpack("sqlite.zip");
    configure("");

    Run run = bot.merge();

    assertThat(remote.landed()).as("%s", run).containsExactly("old", "pushing", "building");
    for (String proposal : List.of("main/pushing", "main/building", "next/unannounced")) {
      assertThat(status(proposal)).as("%s after %s", proposal, run).isEqualTo("Merged");
    }
    assertThat(temp.resolve("hooks")).content().contains("post_commit git:gadget:next unannounced");
    assertThat(remote.files("stable")).containsOnlyKeys("verify");
    assertThat(run.out()).contains("release day");
  }

  private void finishesTheWork(String databaseUrl, String brokenJob) throws Exception {
    String stable = remote.tip("stable");
    String next = remote.tip("next");
    assertThat(remote.landed()).containsExactly("old");
    assertThat(status("next/unannounced")).isEqualTo("Approved");
    configure(databaseUrl);
    Run server = bot.serve();

    // The landing and the build that were in flight.
    awaitStatus("main/pushing", "Merged");
    awaitStatus("main/building", "Merged");
    assertThat(remote.landed()).containsExactly("old", "pushing", "building");

    // The pending notifications. Only the stored event can tell the plugin of this landing.
    awaitStatus("next/unannounced", "Merged");
    assertThat(record("next/unannounced").path("merged_revision").asText()).isEqualTo(next);
    awaitHook("post_commit git:gadget:next unannounced " + next + " [unannounced.txt]");
    assertThat(remote.tip("next")).isEqualTo(next);

    // The history.
    assertThat(queue("main").path("verdicts"))
        .extracting(each -> each.path("proposal").asText() + " " + each.path("type").asText())
        .containsExactly("building landed", "pushing landed", "broken rejected", "old landed");
    assertThat(get("/")).contains("broken", "log?job=" + brokenJob);
    assertThat(get("/log?job=" + brokenJob)).contains("the parser test failed");
    assertThat(get("/proposal?target=git:gadget:main&id=broken")).contains("log?job=" + brokenJob);
    assertThat(record("main/broken").path("comments")).hasSize(1);

    // The paused queue.
    assertThat(queue("stable").path("paused").asText()).contains("release day");
    assertThat(queue("stable").path("queue").findValuesAsText("proposal"))
        .containsExactly("waiting", "forbidden");
    assertThat(remote.tip("stable")).isEqualTo(stable);
    resume("git:gadget:stable");
    awaitStatus("stable/waiting", "Merged");
    awaitStatus("stable/forbidden", "Needs review");
    assertThat(remote.files("stable")).containsOnlyKeys("verify", "waiting.txt");
    assertThat(record("stable/waiting").path("votes").findValuesAsText("kind"))
        .containsExactly("Approve");
    assertThat(record("stable/forbidden").path("comments").toString())
        .contains("Please remove forbidden.txt.");

    awaitHook("pre_merge git:gadget:stable waiting Add waiting");
    awaitHook("pre_commit git:gadget:stable waiting Approved");
    awaitHook("post_merge git:gadget:stable landed 1");
    assertThat(get("/metrics")).contains("tarmac_dead_letters 0");
    assertThat(server.stop().err()).doesNotContain(" ERROR ");
  }

  private void unpack(String name) throws IOException {
    try (var zip = FileSystems.newFileSystem(RELEASED.resolve(name));
        var files = Files.walk(zip.getPath(""))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy =
            file.startsWith("state")
                ? bot.dirs().state().resolve(zip.getPath("state").relativize(file).toString())
                : temp.resolve(file.toString());
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
    remote.git().text("fetch", "-q", temp.resolve("remote.bundle").toString(), "refs/*:refs/*");
  }

  /** Dates the history today, or it would expire, and returns the job that failed. */
  private static String refreshHistory(String url) throws SQLException {
    try (var connection = DriverManager.getConnection(url);
        var sql = connection.createStatement()) {
      for (String table : List.of("history", "logs")) {
        sql.execute("UPDATE " + table + " SET at = " + System.currentTimeMillis());
      }
      try (var rows = sql.executeQuery("SELECT job FROM logs WHERE body LIKE '%parser test%'")) {
        assertThat(rows.next()).isTrue();
        return rows.getString(1);
      }
    }
  }

  private void configure(String databaseUrl) throws IOException {
    bot.configure(
        """
        [Tarmac]
        http_token = %s
        database_url = %s
        witness_log = %s
        url = %s
        merger_jobs = 2
        parallel_builds = 2
        previews = false
        sandbox = none
        verify_command = sh verify
        [git:gadget:main]
        [git:gadget:stable]
        [git:gadget:next]
        """
            .formatted(TOKEN, databaseUrl, Bot.write(temp.resolve("hooks"), ""), remote.url()));
    Path plugins = Files.createDirectories(bot.dirs().configFile().resolveSibling("plugins"));
    Files.copy(RELEASED.resolve("witness.jar"), plugins.resolve("witness.jar"));
  }

  private JsonNode record(String proposal) throws IOException {
    return json.readTree(remote.files("refs/tarmac/proposals/" + proposal).get("proposal.json"));
  }

  private String status(String proposal) throws IOException {
    return record(proposal).path("status").asText();
  }

  private void awaitStatus(String proposal, String status) {
    bot.until(proposal + " to be " + status, () -> status(proposal).equals(status));
  }

  private void awaitHook(String line) {
    bot.until(line, () -> Files.readAllLines(temp.resolve("hooks")).contains(line));
  }

  private JsonNode queue(String branch) throws IOException, InterruptedException {
    return json.readTree(get("/api/status?target=git:gadget:" + branch)).path("targets").path(0);
  }

  private String get(String path) throws IOException, InterruptedException {
    return bot.send(bot.request(path)).body();
  }

  private void resume(String target) throws IOException, InterruptedException {
    String body = "{\"command\": \"resume\", \"target\": \"" + target + "\"}";
    var reply =
        bot.send(
            bot.request("/api/requests")
                .header("Authorization", "Bearer " + TOKEN)
                .POST(HttpRequest.BodyPublishers.ofString(body)));
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
  }
}

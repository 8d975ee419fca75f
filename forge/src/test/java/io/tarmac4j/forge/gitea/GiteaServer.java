package io.tarmac4j.forge.gitea;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.eclipse.jgit.util.FileUtils;
import org.jspecify.annotations.Nullable;

/** A real Gitea on loopback. Each JVM starts one when it is first needed, and ends it on exit. */
public final class GiteaServer {
  /** Owns every repository. */
  public static final String OWNER = "olga";

  public static final String BOT = "landbot";

  /** The size of a page of any list. It is small, so that paging is cheap to test. */
  static final int PAGE = 10;

  private static final String PASSWORD = UUID.randomUUID().toString();
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String CONFIG =
      """
      [server]
      HTTP_ADDR = 127.0.0.1
      HTTP_PORT = %d
      ROOT_URL = %s/
      DISABLE_SSH = true
      OFFLINE_MODE = true
      LFS_START_SERVER = true
      [database]
      DB_TYPE = sqlite3
      SQLITE_JOURNAL_MODE = WAL
      SQLITE_TIMEOUT = 60000
      [api]
      MAX_RESPONSE_ITEMS = %d
      [security]
      INSTALL_LOCK = true
      PASSWORD_HASH_ALGO = pbkdf2$1$50
      [repository]
      DEFAULT_BRANCH = main
      [picture]
      DISABLE_GRAVATAR = true
      ENABLE_FEDERATED_AVATAR = false
      [webhook]
      ALLOWED_HOST_LIST = loopback
      [cron]
      ENABLED = false
      [cron.update_checker]
      ENABLED = false
      ; The default kind of queue looks for work only every two seconds when idle.
      [queue]
      TYPE = channel
      LENGTH = 10000
      [git.config]
      core.fsync = none
      receive.autogc = false
      maintenance.auto = false
      fetch.writeCommitGraph = false
      [actions]
      ENABLED = false
      [indexer]
      ISSUE_INDEXER_TYPE = db
      [log]
      LEVEL = Warn
      """;
  private static @Nullable GiteaServer shared;

  private final Path binary = Programs.require("gitea");
  private final Path home = Files.createTempDirectory("tarmac-gitea");
  private final String url;
  private final String botToken;

  private GiteaServer() throws IOException, InterruptedException {
    int port = Programs.freePort();
    url = "http://127.0.0.1:" + port;
    Files.writeString(home.resolve("app.ini"), CONFIG.formatted(port, url, PAGE));
    if (isRoot()) {
      new ProcessBuilder("chown", "-R", "nobody", home.toString()).start().waitFor();
    }
    Process web = gitea("web").start();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(web)));
    await().atMost(Duration.ofMinutes(3)).until(() -> !web.isAlive() || isUp());
    String create =
        "admin user create --admin --must-change-password=false --username %s --email %s@example.org --password %s";
    if (!web.isAlive()
        || gitea(create.formatted(OWNER, OWNER, PASSWORD).split(" ", -1)).start().waitFor() != 0) {
      throw new IllegalStateException(Files.readString(home.resolve("gitea.log")));
    }
    Map.of("ada", "Ada Lovelace", "grace", "Grace Hopper", "alan", "Alan Turing", "sam", "Sam")
        .forEach(this::addUser);
    addUser(BOT, "The bot");
    botToken = token(BOT, "write:repository", "write:issue", "read:user");
  }

  public static synchronized GiteaServer shared() {
    if (shared == null) {
      try {
        shared = new GiteaServer();
      } catch (IOException | InterruptedException e) {
        throw new IllegalStateException("Gitea did not start", e);
      }
    }
    return shared;
  }

  /** The site's root, with no final slash. */
  public String url() {
    return url;
  }

  public String botToken() {
    return botToken;
  }

  /** A new token for an account. */
  public String token(String who, String... scopes) {
    var body = Map.of("name", UUID.randomUUID().toString(), "scopes", List.of(scopes));
    return call(who, "POST", "users/" + who + "/tokens", body).path("sha1").asText();
  }

  /** A repository's URL for git, with this person's login in it. */
  public String cloneUrl(String who, String repository) {
    return url.replace("//", "//" + who + ":" + PASSWORD + "@") + "/" + repository + ".git";
  }

  public JsonNode get(String path) {
    return call(OWNER, "GET", path, Map.of());
  }

  /** Calls the API as someone, and fails unless that succeeds. */
  public JsonNode call(String who, String method, String path, Map<String, ?> body) {
    String login = Base64.getEncoder().encodeToString((who + ":" + PASSWORD).getBytes(UTF_8));
    var request =
        HttpRequest.newBuilder(URI.create(url + "/api/v1/" + path))
            .header("Authorization", "Basic " + login)
            .header("Content-Type", "application/json")
            .method(
                method,
                HttpRequest.BodyPublishers.ofString(Json.mapper().valueToTree(body).toString()));
    try {
      var response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
      assertThat(response.statusCode())
          .as("%s %s: %s", method, path, response.body())
          .isLessThan(300);
      return Json.mapper().readTree(response.body());
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(method + " " + path, e);
    }
  }

  private void addUser(String login, String name) {
    call(
        OWNER,
        "POST",
        "admin/users",
        Map.of(
            "username", login,
            "full_name", name,
            "email", login + "@example.org",
            "password", PASSWORD,
            "must_change_password", false));
  }

  private boolean isUp() throws InterruptedException {
    try {
      var request = HttpRequest.newBuilder(URI.create(url + "/api/healthz")).build();
      return HTTP.send(request, HttpResponse.BodyHandlers.discarding()).statusCode() == 200;
    } catch (IOException notYet) {
      return false;
    }
  }

  private static boolean isRoot() {
    return System.getProperty("user.name").equals("root");
  }

  /** Gitea refuses to run as root. */
  private ProcessBuilder gitea(String... arguments) {
    var command = new ArrayList<String>();
    if (isRoot()) {
      command.addAll(List.of("setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"));
    }
    command.addAll(List.of(binary.toString(), "-w", home.toString(), "-c", home + "/app.ini"));
    command.addAll(List.of(arguments));
    var process = new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
    process.environment().keySet().retainAll(Set.of("PATH"));
    String user = isRoot() ? "nobody" : System.getProperty("user.name");
    process.environment().putAll(Map.of("HOME", home + "", "TMPDIR", home + "", "USER", user));
    // Each push starts the program three times, as its hooks.
    process.environment().put("GOGC", "400");
    return process.redirectOutput(
        ProcessBuilder.Redirect.appendTo(home.resolve("gitea.log").toFile()));
  }

  private void stop(Process web) {
    List<ProcessHandle> children = web.descendants().toList();
    Programs.kill(web);
    children.forEach(ProcessHandle::destroyForcibly);
    try {
      FileUtils.delete(home.toFile(), FileUtils.RECURSIVE);
    } catch (IOException e) {
      System.err.println("Cannot delete " + home + ": " + e);
    }
  }
}

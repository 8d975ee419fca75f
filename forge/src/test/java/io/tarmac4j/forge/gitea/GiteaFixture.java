package io.tarmac4j.forge.gitea;

import static io.tarmac4j.forge.gitea.GiteaServer.OWNER;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.CommitCheck;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A new private repository on the shared {@link GiteaServer}. */
public final class GiteaFixture implements PullFixture {
  private static final AtomicInteger COUNT = new AtomicInteger();

  private final GiteaServer server = GiteaServer.shared();
  private final String name = "widget" + COUNT.incrementAndGet();
  private final String repository = OWNER + "/" + name;
  final CountingProxy proxy = new CountingProxy(server.url());
  private final Map<String, String> numbersByHead = new HashMap<>();
  private final TestRemote trunk;
  private final long label;
  private @Nullable TestRemote fork;

  public GiteaFixture(Path directory) throws IOException {
    server.call(
        OWNER, "POST", "user/repos", Map.of("name", name, "private", true, "auto_init", true));
    call(OWNER, "PATCH", "", Map.of("has_pull_requests", true, "allow_manual_merge", true));
    Map.of(AUTHOR, "read", STRANGER, "read", LANDER, "write", WRITER, "write", bot(), "write")
        .forEach(
            (who, may) -> call(OWNER, "PUT", "/collaborators/" + who, Map.of("permission", may)));
    label =
        call(OWNER, "POST", "/labels", Map.of("name", LABEL, "color", "00aa00")).get("id").asLong();
    trunk = TestRemote.empty(directory.resolve(name + ".git"));
    trunk.afterPush(branch -> push(trunk, OWNER, branch));
  }

  /** Calls the API as someone, at a path that follows {@code repos/OWNER/REPO}. */
  public JsonNode call(String who, String method, String path, Map<String, ?> body) {
    return server.call(who, method, "repos/" + repository + path, body);
  }

  /** The bot's requests so far, by method and path. */
  public Map<String, Integer> requests() {
    return new TreeMap<>(proxy.kinds);
  }

  /** The bot's next push is carried out, but answered with 503. */
  public void loseNextPushAnswer() {
    proxy.loseNextPushAnswer.set(true);
  }

  public JsonNode get(String path) {
    return call(OWNER, "GET", path, Map.of());
  }

  @Override
  public String target() {
    return "gitea:" + repository;
  }

  @Override
  public String section() {
    return "[%s]\nforge_url = %s\nforge_token = %s\nforge_landers = %s\n"
        .formatted(target(), proxy.url(), server.botToken(), LANDER);
  }

  @Override
  public String bot() {
    return GiteaServer.BOT;
  }

  @Override
  public TestRemote trunk() {
    String url = server.cloneUrl(OWNER, repository);
    trunk.git().text("fetch", "-q", "--prune", url, "+refs/heads/*:refs/heads/*");
    return trunk;
  }

  @Override
  public TestRemote fork() {
    if (fork == null) {
      call(AUTHOR, "POST", "/forks", Map.of());
      TestRemote copy = trunk().fork(trunk.path().resolveSibling(name + "-fork.git"));
      copy.afterPush(branch -> push(copy, AUTHOR, branch));
      fork = copy;
    }
    return fork;
  }

  private void push(TestRemote copy, String owner, String branch) {
    copy.git().text("push", "-q", server.cloneUrl(owner, owner + "/" + name), "+" + branch);
    String number = numbersByHead.get(owner + ":" + branch);
    if (number != null && state(number).equals("open")) {
      String tip = copy.tip(branch);
      await()
          .atMost(Duration.ofMinutes(2))
          .until(
              () ->
                  get("/issues/" + number + "/timeline").findValuesAsText("body").stream()
                      .anyMatch(body -> body.endsWith(tip + "\"]}")));
    }
  }

  @Override
  public String open(boolean fromFork, String branch, String base, String title, String text) {
    return open((fromFork ? AUTHOR : OWNER) + ":" + branch, base, title, text, List.of());
  }

  @Override
  public String openLabelled(String branch, String title) {
    return open(AUTHOR + ":" + branch, "main", title, "", List.of(label));
  }

  private String open(String head, String base, String title, String text, List<Long> labels) {
    String from = head.replace(OWNER + ":", "");
    var body = Map.of("head", from, "base", base, "title", title, "body", text, "labels", labels);
    String number = call(AUTHOR, "POST", "/pulls", body).path("number").asText();
    numbersByHead.put(head, number);
    return number;
  }

  @Override
  public long comment(String who, String number, String text) {
    String path = "/issues/" + number + "/comments";
    return call(who, "POST", path, Map.of("body", text)).path("id").asLong();
  }

  /** Gitea's times are whole seconds, so this edits until the edit shows in them. */
  @Override
  public void editComment(String number, long id, String text) {
    String path = "/issues/comments/" + id;
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> {
              call(WRITER, "PATCH", path, Map.of("body", "editing"));
              call(WRITER, "PATCH", path, Map.of("body", text));
              return !get(path).path("updated_at").equals(get(path).path("created_at"));
            });
  }

  @Override
  public void deleteComment(String number, long id) {
    call(WRITER, "DELETE", "/issues/comments/" + id, Map.of());
  }

  @Override
  public Map<Long, String> comments(String number) {
    var comments = new TreeMap<Long, String>();
    get("/issues/" + number + "/comments")
        .forEach(it -> comments.put(it.path("id").asLong(), it.path("body").asText()));
    return comments;
  }

  @Override
  public void review(String who, String number, boolean approves) {
    var body = Map.of("event", approves ? "APPROVED" : "REQUEST_CHANGES", "body", "Reviewed");
    call(who, "POST", "/pulls/" + number + "/reviews", body);
  }

  @Override
  public void requestReview(String number, String reviewer) {
    call(
        AUTHOR,
        "POST",
        "/pulls/" + number + "/requested_reviewers",
        Map.of("reviewers", List.of(reviewer)));
  }

  @Override
  public void label(String who, String number) {
    call(who, "POST", "/issues/" + number + "/labels", Map.of("labels", List.of(label)));
  }

  @Override
  public boolean hasLabel(String number) {
    return !get("/pulls/" + number).path("labels").isEmpty();
  }

  @Override
  public void editTitle(String who, String number, String title) {
    call(who, "PATCH", "/pulls/" + number, Map.of("title", title));
  }

  @Override
  public void editDescription(String who, String number, String description) {
    call(who, "PATCH", "/pulls/" + number, Map.of("body", description));
  }

  @Override
  public void changeBase(String who, String number, String base) {
    call(who, "PATCH", "/pulls/" + number, Map.of("base", base));
  }

  @Override
  public void setDraft(String number, boolean draft) {
    String title = get("/pulls/" + number).path("title").asText().replace("WIP: ", "");
    editTitle(LANDER, number, draft ? "WIP: " + title : title);
  }

  @Override
  public void protect(int requiredApprovals, List<String> requiredChecks) {
    var rule = new HashMap<String, Object>(Map.of("rule_name", "main", "enable_push", true));
    rule.put("enable_push_whitelist", true);
    rule.put("push_whitelist_usernames", List.of(bot()));
    rule.put("required_approvals", requiredApprovals);
    rule.put("enable_status_check", !requiredChecks.isEmpty());
    rule.put("status_check_contexts", requiredChecks);
    call(OWNER, "POST", "/branch_protections", rule);
  }

  @Override
  public void postCheck(String commit, String check, CommitCheck.State state) {
    boolean cancelled = state == CommitCheck.State.CANCELLED;
    call(
        WRITER,
        "POST",
        "/statuses/" + commit,
        Map.of(
            "context",
            check,
            "state",
            cancelled ? "failure" : state.name().toLowerCase(Locale.ROOT),
            "description",
            cancelled ? "Has been cancelled" : "",
            "target_url",
            CHECK_URL));
  }

  @Override
  public String state(String number) {
    // Unlike /pulls, this runs no git on the server.
    JsonNode issue = get("/issues/" + number);
    return issue.at("/pull_request/merged").asBoolean() ? "merged" : issue.path("state").asText();
  }

  @Override
  public String base(String number) {
    return get("/pulls/" + number).at("/base/ref").asText();
  }

  @Override
  public String status(String number) {
    String head = get("/pulls/" + number).at("/head/sha").asText();
    for (JsonNode status : get("/statuses/" + head + "?sort=leastindex&limit=50")) {
      if (status.path("context").asText().equals("tarmac")) {
        return status.path("status").asText() + ": " + status.path("description").asText();
      }
    }
    return "";
  }

  @Override
  public String openIssue(String title) {
    return call(AUTHOR, "POST", "/issues", Map.of("title", title)).path("number").asText();
  }

  @Override
  public boolean isIssueOpen(String number) {
    return get("/issues/" + number).path("state").asText().equals("open");
  }

  @Override
  public int requestCount() {
    return proxy.apiRequests.get();
  }

  @Override
  public int checksPerPage() {
    return GiteaServer.PAGE;
  }

  @Override
  public void outage(boolean down) {
    proxy.down.set(down);
  }

  @Override
  public void close() {
    proxy.close();
  }
}

package io.tarmac4j.deploy.faults;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import io.tarmac4j.forge.gitea.GiteaFixture;
import io.tarmac4j.forge.gitea.GiteaServer;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Push;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A real Gitea, whose own webhook tells of pushes. */
final class GiteaCiSite implements CiSite {
  private final GiteaFixture gitea;
  private final HttpServer hook;

  GiteaCiSite(Path home) throws IOException {
    gitea = new GiteaFixture(home);
    hook = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    hook.start();
  }

  @Override
  public GiteaFixture pulls() {
    return gitea;
  }

  @Override
  public void watch(Consumer<Push> listener) {
    hook.createContext(
        "/",
        exchange -> {
          try (exchange) {
            JsonNode push = Json.mapper().readTree(exchange.getRequestBody());
            String branch = push.path("ref").asText().replaceFirst("^refs/heads/", "");
            String after = push.path("after").asText();
            if (!after.matches("0+")) {
              listener.accept(
                  new Push(
                      branch,
                      push.path("before").asText(),
                      after,
                      push.at("/head_commit/message").asText()));
            }
            exchange.sendResponseHeaders(204, -1);
          }
        });
    var where =
        Map.of("url", "http://127.0.0.1:" + hook.getAddress().getPort(), "content_type", "json");
    gitea.call(
        GiteaServer.OWNER,
        "POST",
        "/hooks",
        Map.of("type", "gitea", "active", true, "events", List.of("push"), "config", where));
  }

  @Override
  public Map<String, String> files(String commit) {
    var files = new TreeMap<String, String>();
    gitea
        .get("/git/trees/" + commit + "?per_page=1000")
        .path("tree")
        .forEach(file -> files.put(file.path("path").asText(), file.path("sha").asText()));
    return files;
  }

  @Override
  public String pushByHand(String file) {
    return gitea
        .call(GiteaServer.OWNER, "POST", "/contents/" + file, Map.of("content", "bmV3cw=="))
        .at("/commit/sha")
        .asText();
  }

  @Override
  public void loseNextPushAnswer() {
    gitea.loseNextPushAnswer();
  }

  @Override
  public void close() {
    hook.stop(0);
    gitea.close();
  }
}

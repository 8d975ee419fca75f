package io.tarmac4j.forge.gitea;

import static io.tarmac4j.forge.ForgeException.permanent;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.pulls.PullProvider;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.model.config.Target;
import java.util.ArrayList;
import java.util.Map;
import java.util.Optional;

/** Names each setting and right that the bot lacks on a repository. */
record GiteaAccessCheck(GiteaClient client) {
  private static final String AUTODETECT =
      "turn on autodetect_manual_merge, so that a request keeps its diff if the bot marks it late";

  String run(String bot, String trunk) {
    JsonNode repository = client.get("");
    var missing = new ArrayList<String>();
    if (repository.path("archived").asBoolean()) {
      missing.add("the repository is archived");
    }
    if (!repository.at("/permissions/push").asBoolean()) {
      missing.add(bot + " may not write: make it a collaborator with write access");
    }
    if (!repository.path("has_pull_requests").asBoolean()) {
      missing.add("turn on pull requests in the repository's settings");
    } else if (!repository.path("allow_manual_merge").asBoolean()) {
      missing.add(
          "allow the merge style \"Manually merged\" (allow_manual_merge), or requests will read Closed");
    }
    Optional<JsonNode> branch = client.find("/branches/" + GiteaClient.encode(trunk));
    if (branch.isEmpty()) {
      missing.add("there is no branch " + trunk);
    } else if (branch.get().path("protected").asBoolean()) {
      if (!branch.get().path("user_can_push").asBoolean()) {
        missing.add(
            "the protection of %s must let %s push (enable push, and add it to the push allowlist)"
                .formatted(trunk, bot));
      }
      if (!branch.get().path("user_can_merge").asBoolean()) {
        missing.add(
            "the protection of %s must let %s merge (add it to the merge allowlist)"
                .formatted(trunk, bot));
      }
    }
    // No request has the number 0, so these change nothing; the scope is checked first.
    Map.of("write:issue", "/issues/0", "write:repository", "/pulls/0")
        .forEach(
            (scope, path) -> {
              RestResponse response = client.rest.send(client.request("PATCH", path, Map.of()));
              if (response.status() == 403 && response.message().contains("scope")) {
                missing.add("forge_token needs the scope " + scope);
              }
            });
    Target target = client.target;
    target
        .find(PullProvider.LAND_LABEL)
        .filter(name -> !hasLabel(name))
        .ifPresent(name -> missing.add("there is no label " + name + " (land_label)"));
    if (!missing.isEmpty()) {
      if (!repository.path("allow_manual_merge").asBoolean()
          && !repository.path("autodetect_manual_merge").asBoolean()) {
        missing.add(AUTODETECT);
      }
      throw permanent(String.join("; ", missing));
    }
    var text =
        new StringBuilder("Gitea knows the bot as %s, which may push to %s".formatted(bot, trunk));
    if (target.find(PullProvider.FORGE_LANDERS).isEmpty()) {
      text.append("; forge_landers is not set, so nobody may command in comments");
    }
    if (!repository.path("autodetect_manual_merge").asBoolean()) {
      text.append("; " + AUTODETECT);
    }
    return text.toString();
  }

  /** An organisation's labels need another scope to be read, and are then taken on trust. */
  private boolean hasLabel(String name) {
    if (client.list("/labels").stream().anyMatch(it -> it.path("name").asText().equals(name))) {
      return true;
    }
    String owner = client.target.repository().replaceFirst("/.*", "");
    // A search for users leaves out organisations.
    return client.rest.find("users/search?q=" + owner + "&limit=50").stream()
        .flatMap(found -> found.findValuesAsText("login").stream())
        .noneMatch(owner::equalsIgnoreCase);
  }
}

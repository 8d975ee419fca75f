package io.tarmac4j.forge.github;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.model.CommitCheck;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Joins a commit's statuses and check runs, which GitHub keeps apart. */
final class GitHubChecks {
  private GitHubChecks() {}

  /** A name passes only if its status, and its newest run in every suite, have passed. */
  static List<CommitCheck> latest(
      List<JsonNode> statuses, List<JsonNode> runs, Set<String> required) {
    var newest = new LinkedHashMap<String, JsonNode>();
    runs.stream()
        .sorted(Comparator.comparingLong(it -> it.path("id").asLong()))
        .forEach(
            it ->
                newest.put(it.at("/check_suite/id").asText() + " " + it.path("name").asText(), it));
    return CommitCheck.worstOfEachName(
        Stream.concat(
                statuses.stream()
                    .map(GitHubChecks::status)
                    .flatMap(it -> underRequiredNames(it, required)),
                newest.values().stream().map(GitHubChecks::run))
            .toList());
  }

  /** The names of statuses ignore case. */
  private static Stream<CommitCheck> underRequiredNames(CommitCheck status, Set<String> required) {
    List<String> names = required.stream().filter(status.name()::equalsIgnoreCase).toList();
    return names.isEmpty()
        ? Stream.of(status)
        : names.stream().map(it -> new CommitCheck(it, status.state(), status.url()));
  }

  private static CommitCheck status(JsonNode status) {
    // Several CI systems, Jenkins among them, report a failed build as an error.
    CommitCheck.State state =
        switch (status.path("state").asText()) {
          case "success" -> CommitCheck.State.SUCCESS;
          case "failure", "error" -> CommitCheck.State.FAILURE;
          default -> CommitCheck.State.PENDING;
        };
    return new CommitCheck(
        status.path("context").asText(), state, status.path("target_url").textValue());
  }

  private static CommitCheck run(JsonNode run) {
    // GitHub takes a skipped job for passed, even one skipped because another has failed.
    CommitCheck.State state =
        switch (run.path("status").asText().equals("completed")
            ? run.path("conclusion").asText()
            : "") {
          case "" -> CommitCheck.State.PENDING;
          case "success" -> CommitCheck.State.SUCCESS;
          case "failure", "timed_out" -> CommitCheck.State.FAILURE;
          default -> CommitCheck.State.CANCELLED;
        };
    return new CommitCheck(run.path("name").asText(), state, run.path("html_url").textValue());
  }
}

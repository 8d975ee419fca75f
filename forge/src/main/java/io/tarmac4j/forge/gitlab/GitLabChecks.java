package io.tarmac4j.forge.gitlab;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.pulls.PullRequest;
import io.tarmac4j.forge.rest.JsonFields;
import io.tarmac4j.forge.rest.RepositoryClient;
import io.tarmac4j.model.CommitCheck;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Stream;

/** Reads a commit's jobs and outside statuses, and its pipelines as one more check. */
record GitLabChecks(RepositoryClient client) {
  static final String PIPELINE = "pipeline";

  /**
   * A name passes only if its newest run on every ref has.
   *
   * @param project the path of the project in which they ran; empty for the target's
   */
  List<CommitCheck> of(String project, String commit) {
    // Pipelines are read first, so that a job added meanwhile is seen.
    List<JsonNode> pipelines = newest(client.list(project + "/pipelines?sha=" + commit));
    List<JsonNode> jobs =
        newest(client.list(project + "/repository/commits/" + commit + "/statuses"));
    var checks = new ArrayList<CommitCheck>();
    for (JsonNode job : jobs) {
      checks.add(
          new CommitCheck(
              job.path("name").asText(), state(job), job.path("target_url").textValue()));
    }
    // Nothing may pass for the pipeline by taking its name.
    checks.removeIf(it -> it.name().equals(PIPELINE));
    for (JsonNode pipeline : pipelines) {
      checks.add(
          new CommitCheck(PIPELINE, state(pipeline, jobs), pipeline.path("web_url").textValue()));
    }
    return CommitCheck.worstOfEachName(checks);
  }

  /** A request's pipeline may run in its fork, or on a trial merge of its head. */
  List<CommitCheck> ofHead(PullRequest request, JsonNode fields) {
    JsonNode pipeline = fields.path("head_pipeline");
    String commit = pipeline.path("sha").asText("");
    boolean inFork =
        pipeline.hasNonNull("project_id")
            && !pipeline.path("project_id").equals(fields.path("target_project_id"));
    String project = inFork ? "projects/" + pipeline.path("project_id").asLong() : "";
    boolean isOfHead =
        commit.equals(request.head())
            || (pipeline
                    .path("ref")
                    .asText()
                    .equals("refs/merge-requests/" + request.number() + "/merge")
                && JsonFields.items(
                        client.get(project + "/repository/commits/" + commit).path("parent_ids"))
                    .anyMatch(it -> it.asText().equals(request.head())));
    if (!isOfHead || (!inFork && commit.equals(request.head()))) {
      return of("", request.head());
    }
    return CommitCheck.worstOfEachName(
        Stream.concat(of("", request.head()).stream(), of(project, commit).stream()).toList());
  }

  private static List<JsonNode> newest(List<JsonNode> runs) {
    var byRefAndName = new LinkedHashMap<String, JsonNode>();
    runs.stream()
        .sorted(Comparator.comparingLong(it -> it.path("id").asLong()))
        // A pipeline may have a name too, but is the newest of its ref whatever that is.
        .forEach(
            it ->
                byRefAndName.put(
                    it.path("ref").asText()
                        + (it.has("source") ? "" : " " + it.path("name").asText()),
                    it));
    // A branch's pipeline is often cancelled in favour of the request's, for the same commit.
    return byRefAndName.values().stream()
        .filter(
            run ->
                !run.path("status").asText().equals("canceled")
                    || byRefAndName.values().stream().noneMatch(it -> replaces(it, run)))
        .toList();
  }

  private static boolean replaces(JsonNode later, JsonNode run) {
    return later.path("id").asLong() > run.path("id").asLong()
        && (run.has("source") || later.path("name").equals(run.path("name")));
  }

  /** A pipeline's state trails that of its jobs, so a green one may have one that is not. */
  private static CommitCheck.State state(JsonNode pipeline, List<JsonNode> jobs) {
    boolean trails =
        jobs.stream()
            .filter(
                it ->
                    it.path("pipeline_id").equals(pipeline.path("id"))
                        && !it.path("allow_failure").asBoolean())
            .anyMatch(
                it ->
                    state(it) == CommitCheck.State.PENDING
                        || state(it) == CommitCheck.State.FAILURE);
    return trails && state(pipeline) == CommitCheck.State.SUCCESS
        ? CommitCheck.State.PENDING
        : state(pipeline);
  }

  private static CommitCheck.State state(JsonNode run) {
    return switch (run.path("status").asText()) {
      case "success" -> CommitCheck.State.SUCCESS;
      case "failed" -> CommitCheck.State.FAILURE;
      case "canceled", "skipped", "manual" -> CommitCheck.State.CANCELLED;
      default -> CommitCheck.State.PENDING;
    };
  }
}

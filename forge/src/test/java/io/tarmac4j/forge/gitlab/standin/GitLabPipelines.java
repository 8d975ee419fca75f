package io.tarmac4j.forge.gitlab.standin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.forge.standin.ApiAnswer;
import io.tarmac4j.forge.standin.ApiCall;
import io.tarmac4j.forge.standin.Fields;
import io.tarmac4j.forge.standin.HostedPull;
import io.tarmac4j.forge.testing.PullFixture;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The stand-in's pipelines and their jobs. A commit has one pipeline on each ref of each project.
 */
public final class GitLabPipelines {
  /** The states of jobs, from the one that decides a pipeline's most to the one that does least. */
  private static final List<String> STATES = List.of("running", "failed", "canceled", "success");

  private static final class Pipeline {
    final long id;
    final boolean inFork;
    final String commit;
    final String ref;
    final Map<String, ObjectNode> jobs = new HashMap<>();
    String status = "created";

    Pipeline(long id, boolean inFork, String commit, String ref) {
      this.id = id;
      this.inFork = inFork;
      this.commit = commit;
      this.ref = ref;
    }

    ObjectNode json() {
      ObjectNode it = Fields.of("id", id, "project_id", inFork ? 2 : 1, "sha", commit, "ref", ref);
      return Fields.with(it, "status", status, "source", "push", "web_url", PullFixture.CHECK_URL);
    }
  }

  private final GitLabStandIn site;
  private final Map<List<Object>, Pipeline> all = new LinkedHashMap<>();

  GitLabPipelines(GitLabStandIn site) {
    this.site = site;
  }

  /** Runs a job, or runs it again. Its pipeline's state follows in the background. */
  public void job(
      boolean inFork, String commit, String ref, String name, String status, boolean allowFailure) {
    site.step(
        () -> {
          Pipeline pipeline =
              all.computeIfAbsent(
                  List.of(inFork, commit, ref),
                  any -> new Pipeline(site.nextId(), inFork, commit, ref));
          ObjectNode job =
              Fields.of(
                  "id",
                  site.nextId(),
                  "name",
                  name,
                  "status",
                  status,
                  "ref",
                  ref,
                  "pipeline_id",
                  pipeline.id);
          pipeline.jobs.put(
              name,
              Fields.with(job, "allow_failure", allowFailure, "target_url", PullFixture.CHECK_URL));
          site.jobs.add(() -> pipeline.status = summary(pipeline));
        });
    site.sendWebhooks();
  }

  @Nullable ObjectNode headOf(HostedPull pull) {
    // It may be that of an earlier head.
    List<String> heads =
        site.extras(pull).versions.stream().map(GitLabStandIn.Version::head).toList();
    return all.values().stream()
        .filter(it -> heads.contains(it.commit))
        .reduce((earlier, later) -> later)
        .map(Pipeline::json)
        .orElse(null);
  }

  void add() {
    site.server.route(
        "GET",
        "/projects/{id}/pipelines",
        call ->
            site.list(
                call,
                of(call, call.parameter("sha", ""))
                    .sorted(Comparator.comparingLong(it -> -it.id))
                    .map(Pipeline::json)
                    .toList()));
    site.server.route("GET", "/projects/{id}/repository/commits/{sha}/statuses", this::statuses);
    site.route(
        "POST",
        "/statuses/{sha}",
        call -> {
          throw new AssertionError("A commit status would join the commit's pipeline, or make one");
        });
  }

  private ApiAnswer statuses(ApiCall call) {
    if (!site.repositories.hasCommit(call.variable("sha"))) {
      return ApiAnswer.error(404, "404 Commit Not Found");
    }
    return site.list(
        call,
        of(call, call.variable("sha"))
            .flatMap(it -> it.jobs.values().stream())
            .sorted(Comparator.comparingLong(it -> it.path("id").asLong()))
            .toList());
  }

  private Stream<Pipeline> of(ApiCall call, String commit) {
    return all.values().stream()
        .filter(it -> it.inFork == site.isFork(call) && it.commit.equals(commit));
  }

  private static String summary(Pipeline pipeline) {
    return pipeline.jobs.values().stream()
        .filter(it -> !it.path("allow_failure").asBoolean())
        .map(it -> it.path("status").asText())
        .min(Comparator.comparing(STATES::indexOf))
        .orElse("success");
  }
}

package io.tarmac4j.forge.launchpad;

import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.Operation;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.CommitCheck.State;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads a commit's revision status reports in the target's repository as checks. */
record StatusReports(WebService service, TargetRepository repository) {
  /** A build that ends so never writes a result into the reports that have none. */
  private static final Set<String> ENDED =
      Set.of("Failed to build", "Chroot problem", "Cancelled build", "Failed to upload");

  /** Architectures share a title, so a name may come more than once. */
  List<CommitCheck> on(String commit) {
    String link = repository.entry().link();
    var lookUp = Operation.named("getStatusReports").text("commit_sha1", commit);
    var latest = new LinkedHashMap<List<String>, ApiEntry>();
    for (ApiEntry report :
        service
            .findAll(link + "?" + lookUp.form(), any -> true)
            .orElseThrow(() -> service.unseen(link))) {
      String architecture = report.text("distro_arch_series_link").orElse("");
      latest.put(List.of(report.required("title"), architecture), report);
    }
    var builds = new HashMap<String, Optional<ApiEntry>>();
    return latest.values().stream().map(report -> check(report, builds)).toList();
  }

  private CommitCheck check(ApiEntry report, Map<String, Optional<ApiEntry>> builds) {
    Optional<ApiEntry> build =
        report.text("ci_build_link").flatMap(link -> builds.computeIfAbsent(link, service::find));
    boolean ended = build.flatMap(it -> it.text("buildstate")).filter(ENDED::contains).isPresent();
    State state =
        switch (report.text("result").orElse("")) {
          case "Succeeded" -> State.SUCCESS;
          case "Failed" -> State.FAILURE;
          case "Skipped", "Cancelled" -> State.CANCELLED;
          default -> ended ? State.CANCELLED : State.PENDING;
        };
    Optional<String> url = report.text("url").or(() -> build.flatMap(it -> it.text("web_link")));
    return new CommitCheck(report.required("title"), state, url.orElse(null));
  }
}

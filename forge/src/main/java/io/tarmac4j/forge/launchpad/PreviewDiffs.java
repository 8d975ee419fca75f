package io.tarmac4j.forge.launchpad;

import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.model.Change;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** A proposal's preview diffs, which are Launchpad's only record of where its branches were. */
record PreviewDiffs(List<ApiEntry> diffs) {
  static PreviewDiffs of(WebService service, String proposal) {
    return new PreviewDiffs(service.list(proposal + "/preview_diffs"));
  }

  List<String> prerequisiteTips() {
    return diffs.stream()
        .flatMap(diff -> diff.text("prerequisite_revision_id").stream())
        .distinct()
        .toList();
  }

  /** When the latest unbroken run of diffs of the approved commit began, or else its approval. */
  Instant since(Change approval) {
    Instant since = Instant.MAX;
    for (ApiEntry diff : diffs.stream().sorted(Comparator.comparing(PreviewDiffs::time)).toList()) {
      if (!diff.text("source_revision_id").equals(Optional.ofNullable(approval.revision()))) {
        since = Instant.MAX;
      } else if (time(diff).isBefore(since)) {
        since = time(diff);
      }
    }
    return since.isBefore(approval.approvedAt()) ? since : approval.approvedAt();
  }

  private static Instant time(ApiEntry diff) {
    return diff.time("date_created").orElse(Instant.MAX);
  }
}

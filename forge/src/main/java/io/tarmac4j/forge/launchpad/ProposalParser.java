package io.tarmac4j.forge.launchpad;

import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads Launchpad's merge proposal as a {@link Proposal}. */
final class ProposalParser {
  private static final Logger LOG = LoggerFactory.getLogger(ProposalParser.class);

  /** Treating one of these as absent when it is redacted could land or reject wrongly. */
  private static final List<String> DECISIVE =
      List.of(
          "queue_status",
          "reviewed_revid",
          "source_git_repository_link",
          "source_git_path",
          "prerequisite_git_repository_link",
          "prerequisite_git_path");

  private ProposalParser() {}

  /** Empty, with a warning, if a field that the bot needs is hidden from it. */
  static Optional<Proposal> read(ApiEntry entry, WebService service) {
    List<String> hidden = DECISIVE.stream().filter(entry::isRedacted).toList();
    Proposal.Source source = branch(entry, "source", service);
    if (source == null || !hidden.isEmpty()) {
      LOG.warn(
          "Leaving {} alone: the bot's account may not read its {}",
          entry.link(),
          hidden.isEmpty() ? "source" : String.join(", ", hidden));
      return Optional.empty();
    }
    Status status = status(entry);
    return Optional.of(
        new Proposal(
            ApiEntry.lastSegment(entry.link()),
            entry.text("web_link").orElse(entry.link()),
            status,
            source,
            branch(entry, "prerequisite", service),
            entry.text("commit_message").orElse(null),
            entry.text("description").orElse(null),
            People.nick(entry.text("registrant_link")),
            approval(entry, status),
            entry.isPrivate(),
            entry.text("merged_revision_id").orElse(null)));
  }

  /** An unknown status reads as Work in progress, so that nothing lands. */
  private static Status status(ApiEntry entry) {
    String title = entry.required("queue_status");
    return Arrays.stream(Status.values())
        .filter(status -> status.toString().equals(title))
        .findFirst()
        .orElse(Status.WORK_IN_PROGRESS);
  }

  // Launchpad records a rejection in the same fields.
  private static Proposal.@Nullable Approval approval(ApiEntry entry, Status status) {
    Optional<Instant> time = entry.time("date_reviewed");
    if (status != Status.APPROVED && (status != Status.MERGED || time.isEmpty())) {
      return null;
    }
    return new Proposal.Approval(
        entry
            .text("reviewed_revid")
            .map(id -> id.strip().toLowerCase(Locale.ROOT))
            .filter(id -> !id.isEmpty())
            .orElse(null),
        time.orElse(Instant.EPOCH).truncatedTo(ChronoUnit.MILLIS),
        People.nick(entry.text("reviewer_link")));
  }

  private static Proposal.@Nullable Source branch(ApiEntry entry, String role, WebService service) {
    String repository = entry.text(role + "_git_repository_link").orElse(null);
    String ref = entry.text(role + "_git_path").orElse(null);
    return repository == null || ref == null
        ? null
        : new Proposal.Source(
            service.path(repository), ref.replaceFirst("^refs/heads/(?!refs/)", ""));
  }

  /** The full name of a source. Any ref but a branch, such as a tag, has kept its own. */
  static String ref(Proposal.Source source) {
    return source.branch().startsWith("refs/") ? source.branch() : "refs/heads/" + source.branch();
  }
}

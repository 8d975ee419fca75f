package io.tarmac4j.forge.launchpad;

import io.tarmac4j.forge.launchpad.api.Operation;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.forge.launchpad.api.WriteResult;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Changes the status of proposals. Launchpad lets any status follow any other and has no
 * conditional write, so the proposal is read again just before each attempt.
 */
record StatusWriter(WebService service, ProposalFinder proposals) {
  static final String TEAM_ADVICE =
      "put the bot's account in the team that owns or reviews the repository";

  void conclude(Change change, Status status, @Nullable String mergedRevision) {
    String revision = status == Status.MERGED ? mergedRevision : change.revision();
    Supplier<Optional<Proposal>> standing =
        () -> proposals.find(change).filter(proposal -> proposal.standsAt(change));
    standing
        .get()
        .ifPresent(found -> set(found, status, revision, () -> standing.get().isPresent()));
  }

  void approve(Proposal proposal, String commit) {
    Change change = proposal.change();
    set(
        proposal,
        Status.APPROVED,
        commit,
        () -> proposals.find(change).filter(StatusWriter::canBeApproved).isPresent());
  }

  static boolean canBeApproved(Proposal proposal) {
    return proposal.status().isOpen() || proposal.status() == Status.REJECTED;
  }

  private void set(
      Proposal proposal, Status status, @Nullable String revision, BooleanSupplier stillWanted) {
    var operation = Operation.named("setStatus").bare("status", status.toString());
    WriteResult written =
        service.post(
            proposals.link(proposal),
            revision == null ? operation : operation.text("revid", revision),
            stillWanted);
    boolean outsider = written.isForbidden() || written.message().contains("UserNotBranchReviewer");
    written.orFail(
        "set proposal %s to %s".formatted(proposal.id(), status), outsider ? TEAM_ADVICE : "");
  }
}

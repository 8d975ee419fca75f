package io.tarmac4j.merger.gate;

import io.tarmac4j.model.plugin.Decision;

/** The source branch must still exist. */
final class LiveSource implements Gate<Gates.Approval> {
  @Override
  public Decision check(Gates.Approval approval) {
    return approval.tip() != null
        ? Decision.pass()
        : Decision.reject(
            "the source branch has been deleted",
            "The source branch %s has been deleted, and the target does not hold its changes."
                    .formatted(approval.source())
                + " Push it and have it approved again.");
  }
}

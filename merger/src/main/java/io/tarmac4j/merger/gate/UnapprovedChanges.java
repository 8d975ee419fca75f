package io.tarmac4j.merger.gate;

import io.tarmac4j.model.plugin.Decision;
import org.eclipse.jgit.lib.ObjectId;

/** The source must be at the commit that was approved. */
final class UnapprovedChanges implements Gate<Gates.Approval> {
  @Override
  public Decision check(Gates.Approval approval) {
    String tip = ObjectId.toString(approval.tip());
    return tip.equals(approval.revision())
        ? Decision.pass()
        : Decision.reject(
            "it has unapproved changes",
            "There are unapproved changes: %s was approved, but %s is now at %s."
                    .formatted(approval.revision(), approval.source(), tip)
                + " Have the new commits reviewed and the proposal approved again.");
  }
}

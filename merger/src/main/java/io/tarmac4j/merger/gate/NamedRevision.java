package io.tarmac4j.merger.gate;

import io.tarmac4j.model.plugin.Decision;

/** An approval must say which commit it approves. */
final class NamedRevision implements Gate<Gates.Approval> {
  @Override
  public Decision check(Gates.Approval approval) {
    return approval.revision() != null
        ? Decision.pass()
        : Decision.reject(
            "the approval names no revision",
            "The approval names no revision, so it is not known which commit was reviewed."
                + " Approve the proposal again, naming the commit.");
  }
}

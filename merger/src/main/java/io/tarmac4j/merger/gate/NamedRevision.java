package io.tarmac4j.merger.gate;

import io.tarmac4j.model.plugin.Decision;
import org.eclipse.jgit.lib.ObjectId;

/** An approval must say which commit it approves. */
final class NamedRevision implements Gate<Gates.Approval> {
  @Override
  public Decision check(Gates.Approval approval) {
    String revision = approval.revision();
    if (revision == null) {
      return Decision.reject(
          "the approval names no revision",
          "The approval names no revision, so it is not known which commit was reviewed."
              + " Approve the proposal again, naming the commit.");
    }
    // Another commit with the same first digits is cheap to make.
    return ObjectId.isId(revision)
        ? Decision.pass()
        : Decision.reject(
            "the approval names no full commit id",
            "The approval names '%s', which could stand for more than one commit."
                    .formatted(revision)
                + " Approve the proposal again, with all 40 digits of the commit's id.");
  }
}

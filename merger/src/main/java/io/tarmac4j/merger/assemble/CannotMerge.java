package io.tarmac4j.merger.assemble;

import io.tarmac4j.model.Finding;

/** A proposal cannot be applied to a tip, for a reason that its author can fix. */
public final class CannotMerge extends Exception {
  static final String REBASE =
      " Rebase the branch onto the target with just the changes that should land, and have it"
          + " approved again.";
  private static final long serialVersionUID = 1;

  private final transient Finding finding;

  CannotMerge(String summary, String comment) {
    this(new Finding(summary, comment));
  }

  CannotMerge(Finding finding) {
    super(finding.summary(), null, false, false);
    this.finding = finding;
  }

  public Finding finding() {
    return finding;
  }
}

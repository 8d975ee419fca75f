package io.tarmac4j.merger.context;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.process.Cancellation;
import java.util.List;
import java.util.Optional;

/** Ends a job early with its outcome. */
public final class JobAborted extends Exception {
  private static final long serialVersionUID = 1;

  private final transient Outcome outcome;

  public JobAborted(Outcome outcome) {
    super(null, null, false, false);
    this.outcome = outcome;
  }

  public static JobAborted rejected(Change change, List<String> beneath, Finding finding) {
    return new JobAborted(new Outcome.Refused(change.proposal(), beneath, finding, false));
  }

  /** The proposal stays approved, and is tried again later. */
  public static JobAborted skipped(String proposal, String reason) {
    return new JobAborted(new Outcome.Refused(proposal, List.of(), Finding.of(reason), true));
  }

  /** Aborts if a gate has an objection to the change. */
  public static void rejectIf(Optional<Finding> objection, Change change, List<String> beneath)
      throws JobAborted {
    if (objection.isPresent()) {
      throw rejected(change, beneath, objection.get());
    }
  }

  public static void ifCancelled(Cancellation cancellation) throws JobAborted {
    if (cancellation.isCancelled()) {
      throw new JobAborted(new Outcome.Stopped());
    }
  }

  public Outcome outcome() {
    return outcome;
  }
}

package io.tarmac4j.merger.job;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.plugin.Decision;
import io.tarmac4j.model.process.Cancellation;
import java.util.List;
import java.util.Optional;

/** Ends a job early with its outcome. */
final class Halt extends Exception {
  private static final long serialVersionUID = 1;

  private final transient Outcome outcome;

  Halt(Outcome outcome) {
    super(null, null, false, false);
    this.outcome = outcome;
  }

  static Halt rejected(Change change, List<String> beneath, Finding finding) {
    return new Halt(new Outcome.Refused(change.proposal(), beneath, finding, false));
  }

  /** A fault of the forge with one proposal alone must not hold up the others. */
  static Halt skipped(Change change, ForgeException fault) {
    var finding = Finding.of(ErrorMessages.describe(fault));
    return new Halt(new Outcome.Refused(change.proposal(), List.of(), finding, true));
  }

  /** Halts unless a gate or a plugin has let the change through. */
  static void unlessPassed(Decision decision, Change change, List<String> beneath) throws Halt {
    Optional<Finding> objection = objection(decision);
    if (objection.isPresent()) {
      boolean skip = decision instanceof Decision.Skip;
      throw new Halt(new Outcome.Refused(change.proposal(), beneath, objection.get(), skip));
    }
  }

  static void ifCancelled(Cancellation cancellation) throws Halt {
    if (cancellation.isCancelled()) {
      throw new Halt(new Outcome.Stopped());
    }
  }

  static Optional<Finding> objection(Decision decision) {
    if (decision instanceof Decision.Reject reject) {
      return Optional.of(new Finding(reject.summary(), reject.comment()));
    }
    return decision instanceof Decision.Skip skip
        ? Optional.of(Finding.of(skip.reason()))
        : Optional.empty();
  }

  Outcome outcome() {
    return outcome;
  }
}

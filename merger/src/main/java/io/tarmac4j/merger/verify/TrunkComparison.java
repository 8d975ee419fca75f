package io.tarmac4j.merger.verify;

import io.tarmac4j.merger.assemble.Assembly;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.util.List;

/** Blames no proposal for a command that cannot be run on trunk either. */
final class TrunkComparison {
  interface Commands {
    VerifyResult runOn(Assembly assembly) throws IOException, JobAborted;
  }

  private TrunkComparison() {}

  /** Runs the commands and, only if one could not be run, runs them on trunk too. */
  static VerifyResult run(Assembly assembly, Commands commands) throws IOException, JobAborted {
    VerifyResult result = commands.runOn(assembly);
    if (result.kind() != VerifyResult.Kind.NOT_RUNNABLE || assembly.layers().isEmpty()) {
      return result;
    }
    VerifyResult onTrunk = onTrunk(assembly, commands);
    return switch (onTrunk.kind()) {
      case PASSED, FAILED -> result;
      case SETUP_FAILED, CANCELLED, OUTAGE -> onTrunk;
      case NOT_RUNNABLE -> held(result);
    };
  }

  private static VerifyResult onTrunk(Assembly assembly, Commands commands)
      throws IOException, JobAborted {
    try {
      return commands.runOn(
          new Assembly(
              assembly.base(),
              assembly.baseTree(),
              assembly.rules(),
              assembly.rulesDigest(),
              List.of()));
    } catch (JobAborted aborted) {
      if (aborted.outcome() instanceof Outcome.Skipped skipped) {
        return new VerifyResult(VerifyResult.Kind.SETUP_FAILED, skipped.finding(), "");
      }
      throw aborted;
    }
  }

  private static VerifyResult held(VerifyResult result) {
    var finding =
        new Finding(
            result.finding().summary() + ", and cannot be run on trunk either",
            "A program is missing or not executable, on trunk too, so this proposal is not to blame."
                + " The command or the merger's machine must be fixed.\n\n"
                + result.finding().comment());
    return new VerifyResult(VerifyResult.Kind.SETUP_FAILED, finding, result.log());
  }
}

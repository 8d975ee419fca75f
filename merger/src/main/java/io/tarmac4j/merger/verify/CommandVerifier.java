package io.tarmac4j.merger.verify;

import io.tarmac4j.merger.assemble.Assembly;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.gate.InTreeSettings;
import io.tarmac4j.merger.worktree.WorkTree;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.util.List;

/**
 * Runs trunk's commands in a work tree. If the assembly changes them in tarmac.conf, it runs the
 * new ones too: once landed, a broken command would reject every proposal, even the one that fixes
 * it.
 *
 * @param log receives the commands' output
 */
public record CommandVerifier(JobContext context, BuildCommands commands, StringBuilder log)
    implements Verifier {
  private static final List<Key<?>> PREPARATION = List.of(Keys.SETUP_COMMAND, Keys.FIXUP_COMMAND);
  private static final List<Key<?>> VERIFICATION =
      List.of(Keys.VERIFY_COMMAND, Keys.VERIFY_COMMAND_TIMEOUT, Keys.VERIFY_COMMAND_OUTPUT_TIMEOUT);

  @Override
  public Outcome verify(Assembly assembly) throws IOException, JobAborted {
    Target current = assembly.rules();
    VerifyResult result = run(current, assembly);
    Outcome outcome = outcome(result.kind(), result.finding(), assembly);
    Target proposed =
        InTreeSettings.of(context.target(), context.mirror().trees(), assembly.tree());
    boolean newSetup = differ(PREPARATION, current, proposed);
    if (result.kind() != VerifyResult.Kind.PASSED
        || !(newSetup || differ(VERIFICATION, current, proposed))) {
      return outcome;
    }
    result = run(proposed, assembly);
    String prefix = "with the proposed " + InTreeSettings.FILE + ", ";
    var finding =
        new Finding(prefix + result.finding().summary(), prefix + result.finding().comment());
    VerifyResult.Kind kind =
        switch (result.kind()) {
          case SETUP_FAILED -> newSetup ? VerifyResult.Kind.FAILED : result.kind();
          // A proposed command that cannot run in the sandbox must not stop the whole queue.
          case OUTAGE -> VerifyResult.Kind.SETUP_FAILED;
          case PASSED, FAILED, CANCELLED -> result.kind();
        };
    return outcome(kind, finding, assembly);
  }

  private VerifyResult run(Target rules, Assembly assembly) throws IOException, JobAborted {
    if (BuildCommands.scripts(rules).findAny().isEmpty()) {
      return VerifyResult.passed("");
    }
    try (WorkTree tree = context.workspace().treeDir().takeWorkTree()) {
      context.checkout(tree, assembly.tip(), assembly.stack());
      var subject =
          new BuildCommands.Subject(
              assembly.proposals(), assembly.base().name(), assembly.tip().name());
      VerifyResult result = commands.run(rules, tree, subject, context.cancellation());
      log.append(result.log());
      return result;
    }
  }

  private static boolean differ(List<Key<?>> keys, Target one, Target other) {
    return keys.stream().anyMatch(key -> !one.find(key).equals(other.find(key)));
  }

  private static Outcome outcome(VerifyResult.Kind kind, Finding finding, Assembly assembly) {
    return switch (kind) {
      case PASSED -> assembly.passed();
      case FAILED -> new Outcome.Failed(assembly.stack(), finding);
      case SETUP_FAILED -> new Outcome.Skipped(assembly.stack(), finding);
      case OUTAGE -> new Outcome.Outage(finding.summary());
      case CANCELLED -> new Outcome.Stopped();
    };
  }
}

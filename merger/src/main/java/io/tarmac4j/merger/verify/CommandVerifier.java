package io.tarmac4j.merger.verify;

import io.tarmac4j.merger.assemble.Assembly;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.gate.InTreeSettings;
import io.tarmac4j.merger.mirror.CommitWriter;
import io.tarmac4j.merger.worktree.WorkTree;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.jspecify.annotations.Nullable;

/**
 * Runs trunk's commands, or its named checks, in a work tree. If the assembly changes them in
 * tarmac.conf, it runs the new ones too: once landed, a broken command would reject every proposal,
 * even the one that fixes it.
 *
 * @param log receives the commands' output
 */
public record CommandVerifier(
    JobContext context, BuildCommands commands, StringBuilder log, CheckSelection selection)
    implements Verifier {
  static final List<Key<?>> PREPARATION = List.of(Keys.SETUP_COMMAND, Keys.FIXUP_COMMAND);
  private static final List<Key<?>> VERIFICATION =
      List.of(Keys.VERIFY_COMMAND, Keys.VERIFY_COMMAND_TIMEOUT, Keys.VERIFY_COMMAND_OUTPUT_TIMEOUT);

  @Override
  public Outcome verify(Assembly assembly) throws IOException, JobAborted {
    Target current = assembly.rules();
    Target proposed =
        InTreeSettings.of(context.target(), context.mirror().trees(), assembly.tree());
    if (!current.checks().isEmpty() || !proposed.checks().isEmpty()) {
      return runChecks(assembly);
    }
    VerifyResult result = TrunkComparison.run(assembly, it -> run(current, it, it.tip(), null));
    if (result.kind() != VerifyResult.Kind.PASSED
        || !(differ(PREPARATION, current, proposed) || differ(VERIFICATION, current, proposed))) {
      return outcome(result.kind(), result.finding(), assembly);
    }
    return outcomeOfProposed(run(proposed, assembly, assembly.tip(), null), proposed, assembly);
  }

  /** Runs the checks whose inputs differ from trunk's; for trunk alone, all of them. */
  private Outcome runChecks(Assembly assembly) throws IOException, JobAborted {
    ObjectId before = assembly.layers().isEmpty() ? null : assembly.baseTree();
    for (var run : new RequiredChecks(context, assembly).between(before, assembly.tree())) {
      String name = run.check().name();
      if (!selection.includes(name, assembly)) {
        continue;
      }
      if (selection.hasPassed(run.inputId())) {
        log.append("The check " + name + " has already passed on these inputs.\n");
      } else {
        VerifyResult result =
            run.proposed()
                ? runCheck(run, assembly)
                : TrunkComparison.run(assembly, it -> runCheck(run, it));
        if (result.kind() != VerifyResult.Kind.PASSED) {
          selection.failed(name);
          return run.proposed()
              ? outcomeOfProposed(result, run.set().rules(), assembly)
              : outcome(result.kind(), result.finding(), assembly);
        }
      }
      selection.passed(run.inputId());
    }
    return assembly.passed();
  }

  private VerifyResult runCheck(RequiredChecks.Run run, Assembly assembly)
      throws IOException, JobAborted {
    String name = run.check().name();
    ObjectId commit = assembly.tip();
    ObjectId inputs = run.set().writeInputs(run.check(), assembly.tree());
    if (!inputs.equals(assembly.tree())) {
      // A commit of its own keeps `git status` clean in the check's tree.
      var author = new PersonIdent(context.committer().name(), "");
      commit =
          new CommitWriter(context.mirror().repository(), context.committer(), null)
              .write(
                  inputs,
                  List.of(commit),
                  author,
                  "Keep only the inputs of the check " + name + "\n");
    }
    Target rules = run.set().rules().with(Keys.VERIFY_COMMAND, run.check().command());
    VerifyResult result =
        run(rules, assembly, commit, name.equals(Keys.VERIFY_COMMAND.name()) ? null : name);
    return inputs.equals(assembly.tree()) ? result : withInputsNote(result, name);
  }

  /** The author sees the file in the repository, so "No such file" needs explaining. */
  private static VerifyResult withInputsNote(VerifyResult result, String check) {
    Finding why = result.finding();
    String note =
        "This check's tree holds only its inputs. If it needs another file, add that to check.%s.paths."
            .formatted(check);
    String comment = why.comment().stripTrailing() + "\n\n" + note;
    return new VerifyResult(
        result.kind(), new Finding(why.summary(), comment, why.tests()), result.log());
  }

  private static Outcome outcomeOfProposed(
      VerifyResult result, Target proposed, Assembly assembly) {
    boolean newSetup = differ(PREPARATION, assembly.rules(), proposed);
    String prefix = "with the proposed " + InTreeSettings.FILE + ", ";
    var finding =
        new Finding(
            prefix + result.finding().summary(),
            prefix + result.finding().comment(),
            result.finding().tests());
    VerifyResult.Kind kind =
        switch (result.kind()) {
          case SETUP_FAILED -> newSetup ? VerifyResult.Kind.FAILED : result.kind();
          // A proposed command that cannot run in the sandbox must not stop the whole queue.
          case OUTAGE -> VerifyResult.Kind.SETUP_FAILED;
          case PASSED, FAILED, NOT_RUNNABLE, CANCELLED -> result.kind();
        };
    return outcome(kind, finding, assembly);
  }

  private VerifyResult run(Target rules, Assembly assembly, ObjectId commit, @Nullable String check)
      throws IOException, JobAborted {
    if (BuildCommands.scripts(rules).findAny().isEmpty()) {
      return VerifyResult.passed("");
    }
    try (WorkTree tree = context.workspace().treeDir().takeWorkTree()) {
      context.checkout(tree, commit, assembly.stack());
      var subject =
          new BuildCommands.Subject(
              assembly.proposals(), assembly.base().name(), assembly.tip().name(), check);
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
      case FAILED, NOT_RUNNABLE -> new Outcome.Failed(assembly.stack(), finding);
      case SETUP_FAILED -> new Outcome.Skipped(assembly.stack(), finding);
      case OUTAGE -> new Outcome.Outage(finding.summary());
      case CANCELLED -> new Outcome.Stopped();
    };
  }
}

package io.tarmac4j.merger.verify;

import io.tarmac4j.merger.assemble.Assembly;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.model.messages.CheckReport;
import io.tarmac4j.model.messages.CheckRequest;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.PassedBuild;
import io.tarmac4j.model.messages.Stack;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/** Which of the required checks one job runs, and what came of them. */
public final class CheckSelection {
  private final JobContext context;
  private final @Nullable CheckRequest request;
  private final boolean hasPreCommit;
  private final Set<String> passed = new LinkedHashSet<>();
  private @Nullable String failed;

  public CheckSelection(JobContext context, @Nullable CheckRequest request, boolean hasPreCommit) {
    this.context = context;
    this.request = request;
    this.hasPreCommit = hasPreCommit;
  }

  /** Whether this job is to verify the check. */
  boolean includes(String check, Assembly assembly) {
    return request == null || !isPartial(assembly) || check.equals(request.check());
  }

  boolean hasPassed(String inputId) {
    return request != null && request.passed().contains(inputId);
  }

  void passed(String inputId) {
    passed.add(inputId);
  }

  void failed(String check) {
    failed = check;
  }

  /** Whether a failure of this job says the same about both trees. */
  public boolean isSame(ObjectId one, ObjectId other, Assembly assembly) throws IOException {
    if (one.equals(other) || failed == null || !isPartial(assembly)) {
      return one.equals(other);
    }
    var checks = new RequiredChecks(context, assembly);
    return checks.inputId(failed, one).equals(checks.inputId(failed, other));
  }

  /** Adds the {@link CheckReport} to an outcome of verifying the assembly. */
  public Outcome report(Outcome outcome, Assembly assembly) throws IOException {
    if (assembly.rules().checks().isEmpty()) {
      return outcome;
    } else if (outcome instanceof Outcome.Failed it) {
      return new Outcome.Failed(stack(assembly), it.finding());
    } else if (outcome instanceof Outcome.Skipped it) {
      return new Outcome.Skipped(stack(assembly), it.finding());
    } else if (outcome instanceof Outcome.Staged it) {
      var passed = new Outcome.Passed(stack(assembly), it.passed().pass());
      return new Outcome.Staged(passed, it.ref(), it.commit());
    } else if (outcome instanceof Outcome.Passed it) {
      PassedBuild pass = it.pass();
      boolean byInputs = isPartial(assembly);
      return new Outcome.Passed(
          stack(assembly), pass != null && byInputs ? pass.withInputs(List.copyOf(passed)) : pass);
    }
    return outcome;
  }

  private Stack stack(Assembly assembly) throws IOException {
    var checks = new RequiredChecks(context, assembly);
    boolean partial = isPartial(assembly);
    String check =
        partial && request != null ? request.check() : assembly.layers().isEmpty() ? failed : null;
    var inputs = new ArrayList<String>();
    if (check != null) {
      inputs.add(checks.inputId(check, assembly.baseTree()));
      for (Assembly.Layer layer : assembly.layers()) {
        inputs.add(checks.inputId(check, layer.tree()));
      }
    }
    var touched = checks.touched(hasPreCommit);
    return assembly
        .stack()
        .with(
            new CheckReport(assembly.rulesDigest(), partial, touched, List.copyOf(passed), inputs));
  }

  private boolean isPartial(Assembly assembly) {
    return request != null && new RequiredChecks(context, assembly).areSeparable();
  }
}

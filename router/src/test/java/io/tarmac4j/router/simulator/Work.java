package io.tarmac4j.router.simulator;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.messages.CheckRequest;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.PassedBuild;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.router.simulator.Branch.Trait;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One job on a {@link Project}, answered as a merger answers it. */
public final class Work {
  private static final Person AUTHOR = Person.of("Ada", "ada@example.org");

  private final Project project;
  private final Job job;
  private final List<Branch> merged = new ArrayList<>();
  private final List<String> trees = new ArrayList<>();
  private @Nullable Outcome verdict;

  /** The input ids on which it ran a check. */
  private final List<String> ran = new ArrayList<>();

  Work(Project project, Job job) {
    this.project = project;
    this.job = job;
  }

  public Job job() {
    return job;
  }

  public boolean isLanding() {
    return job instanceof Job.Land;
  }

  public @Nullable CheckRequest request() {
    return job instanceof Job.Build build ? build.checks() : null;
  }

  /** Whether it ended without running a command, as on a conflict. */
  boolean onlyMerged() {
    return verdict instanceof Outcome.Refused
        || (!project.checks.names().isEmpty() && ran.isEmpty());
  }

  public List<String> ran() {
    return ran;
  }

  public boolean hasBegun() {
    return verdict != null;
  }

  public List<Change> changes() {
    if (job instanceof Job.Try tryRequest) {
      return List.of(tryRequest.change());
    }
    return job instanceof Job.Land land ? land.changes() : ((Job.Build) job).changes();
  }

  public List<String> proposals() {
    return changes().stream().map(Change::proposal).toList();
  }

  /** A build merges into trunk as it is at this moment. */
  public void begin(boolean flakes) {
    verdict = merge().orElseGet(() -> verify(flakes));
  }

  /** A landing is all done at this moment; a build only checks that its blame still holds. */
  public Outcome end() {
    if (job instanceof Job.Land land) {
      return merge().orElseGet(() -> push(land));
    }
    boolean blames = verdict instanceof Outcome.Failed || verdict instanceof Outcome.Refused;
    boolean moved = job instanceof Job.Build && !trees.contains(project.tree());
    var failure = verdict instanceof Outcome.Failed failed ? failed : null;
    var report = failure == null ? null : failure.stack().checks();
    if (report != null && report.partial()) {
      moved = !report.inputs().contains(project.checks.inputId(request().check(), List.of()));
    }
    return blames && moved ? new Outcome.Stale("main moved during the build", failure) : verdict;
  }

  /** Returns an outcome if the job gets no further than merging. */
  private Optional<Outcome> merge() {
    merged.clear();
    trees.clear();
    trees.add(project.tree());
    Optional<Outcome> halt = Optional.empty();
    if (project.isDown()) {
      return Optional.of(new Outcome.Outage("the remote is down"));
    }
    for (var change : changes()) {
      var branch = project.branch(change.proposal());
      if (halt.isEmpty() && !project.holds(branch)) {
        halt = Optional.ofNullable(objection(branch, change));
        if (halt.isEmpty()) {
          merged.add(branch);
        }
      }
    }
    trees.addAll(project.trees(merged));
    return halt.isEmpty() && merged.isEmpty() && !changes().isEmpty()
        ? Optional.of(landed())
        : halt;
  }

  private @Nullable Outcome objection(Branch branch, Change change) {
    if (branch.is(Trait.UNREACHABLE)) {
      return new Outcome.Outage("the fork of " + branch + " is down");
    } else if (!(job instanceof Job.Try) && !branch.standsAt(change)) {
      return new Outcome.Withdrawn(branch.name, "no longer approved");
    } else if (branch.is(Trait.OUTVOTED)) {
      return new Outcome.Refused(branch.name, List.of(), Finding.of("too few votes"), false);
    } else if (project.conflictsWithTrunk(branch)
        || merged.stream().anyMatch(it -> it.is(Trait.CHANGES_CHECKS))
        || !Collections.disjoint(branch.conflictsWith, merged)) {
      var beneath = merged.stream().map(Branch::name).toList();
      return new Outcome.Refused(branch.name, beneath, Finding.of("conflict"), false);
    }
    return null;
  }

  private Outcome verify(boolean flakes) {
    var layers = new ArrayList<Stack.Layer>();
    boolean failsOnce = false;
    for (var branch : merged) {
      layers.add(
          new Stack.Layer(branch.name, branch.change.revision(), trees.get(layers.size() + 1)));
      failsOnce |=
          !isLanding()
              && (project.checks.names().isEmpty() || !isSurvey())
              && branch.traits.remove(Trait.FAILS_ONCE);
    }
    var stack = new Stack(trees.get(0), trees.get(0), layers);
    if (merged.stream().anyMatch(branch -> branch.is(Trait.BREAKS_SETUP))) {
      if (!project.checks.names().isEmpty() && request() != null) {
        stack = stack.with(project.checks.report(request().check(), true, merged, List.of()));
      }
      return new Outcome.Skipped(stack, Finding.of("setup_command failed"));
    }
    if (!project.checks.names().isEmpty()) {
      return runChecks(stack, flakes || failsOnce);
    }
    boolean fails = flakes || failsOnce || !project.passesWith(merged);
    return fails
        ? new Outcome.Failed(stack, new Finding("verify_command failed", "Its output"))
        : new Outcome.Passed(stack, new PassedBuild(trees.get(0), stack.tree(), rules(), Map.of()));
  }

  private boolean isSurvey() {
    return request() != null && request().check() == null;
  }

  private Outcome runChecks(Stack stack, boolean flakes) {
    var checks = project.checks;
    var request = request();
    var passed = new ArrayList<String>();
    for (String check : checks.required(merged)) {
      String id = checks.inputId(check, merged);
      if (request != null && !check.equals(request.check())) {
        continue;
      } else if (request == null || !request.passed().contains(id)) {
        ran.add(id);
        if (flakes || !checks.passes(check, merged)) {
          var report = checks.report(check, request != null, merged, passed);
          return new Outcome.Failed(stack.with(report), Finding.of("check " + check + " failed"));
        }
      }
      passed.add(id);
    }
    var report =
        checks.report(request == null ? null : request.check(), request != null, merged, passed);
    return new Outcome.Passed(
        stack.with(report), new PassedBuild(trees.get(0), stack.tree(), rules(), Map.of(), passed));
  }

  private boolean isCovered(Job.Land land) {
    if (land.pass() == null || land.pass().inputs() == null) {
      return trees.get(trees.size() - 1).equals(land.tree());
    }
    return project.checks.required(merged).stream()
        .allMatch(it -> land.pass().inputs().contains(project.checks.inputId(it, merged)));
  }

  private Outcome push(Job.Land land) {
    if (!isCovered(land)) {
      return new Outcome.Stale("main has moved since the build");
    } else if (land.pass() == null || !land.pass().rules().equals(rules())) {
      return new Outcome.Stale("it did not pass under these rules");
    } else if (merged.stream().anyMatch(branch -> branch.is(Trait.DECLINED))) {
      return new Outcome.Declined(new Finding("the remote declined the push", "Not on Fridays"));
    }
    merged.forEach(branch -> project.merge(branch, true));
    return landed();
  }

  private String rules() {
    return job.rules() == null ? "" : job.rules().settings();
  }

  private Outcome landed() {
    return new Outcome.Landed(changes().stream().map(this::landing).toList());
  }

  private Landing landing(Change change) {
    boolean byBot = project.landedByBot(project.branch(change.proposal()));
    return new Landing(
        change, "1a2b3c4d", byBot, "main", AUTHOR, change.proposal(), List.of(), 1, 1, List.of());
  }
}

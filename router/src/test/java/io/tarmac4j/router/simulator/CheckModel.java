package io.tarmac4j.router.simulator;

import io.tarmac4j.model.messages.CheckReport;
import io.tarmac4j.router.simulator.Branch.Trait;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A project's named checks. Like a tree, a check's inputs are named by what they hold. */
public final class CheckModel {
  private final Project project;
  private final Map<String, Long> inputs = new TreeMap<>();
  private int version;

  CheckModel(Project project) {
    this.project = project;
  }

  public void define(List<String> names) {
    names.forEach(name -> inputs.put(name, 0L));
  }

  public List<String> names() {
    return List.copyOf(inputs.keySet());
  }

  /** The input id of a check on trunk with these merged. */
  public String inputId(String check, List<Branch> merged) {
    long sum = inputs.get(check);
    for (int at = 0; at < merged.size(); at++) {
      sum += change(check, merged.get(at), merged.subList(0, at));
    }
    return CheckReport.inputId(check, Long.toHexString(sum) + "-" + version);
  }

  /** The checks whose inputs differ from trunk's; for trunk alone, all. */
  public List<String> required(List<Branch> merged) {
    return names().stream()
        .filter(it -> merged.isEmpty() || !inputId(it, merged).equals(inputId(it, List.of())))
        .toList();
  }

  /**
   * Gives a new branch overlapping checks, a rename across them, or a change to their definitions.
   */
  public void scatter(Branch branch, @Nullable Branch other, SplittableRandom random) {
    var names = names();
    if (names.isEmpty()) {
      return;
    }
    random
        .ints(1 + random.nextInt(5) / 2, 0, names.size())
        .forEach(it -> branch.touching(names.get(it)));
    int roll = random.nextInt(20);
    if (roll == 0) {
      branch.that(Trait.CHANGES_CHECKS);
    } else if (roll < 3 && other != null) {
      branch.touching(other.checks.get(0)).movedBy(other, names.get(random.nextInt(names.size())));
    }
  }

  String rules() {
    return "version " + version;
  }

  boolean passes(String check, List<Branch> merged) {
    Predicate<Branch> present = other -> project.holds(other) || merged.contains(other);
    return !(project.isRed() && check.equals(names().get(0)))
        && merged.stream()
            .noneMatch(
                it ->
                    (it.is(Trait.FAILS) && it.checks.get(0).equals(check))
                        || (it.checks.contains(check)
                            && it.failsWith.stream()
                                .filter(present)
                                .anyMatch(other -> other.checks.contains(check))));
  }

  CheckReport report(
      @Nullable String check, boolean partial, List<Branch> merged, List<String> passed) {
    var touched = new HashMap<String, List<String>>();
    var ids = new ArrayList<String>();
    for (int at = 0; at <= merged.size(); at++) {
      var beneath = merged.subList(0, at);
      if (check != null && inputs.containsKey(check)) {
        ids.add(inputId(check, beneath));
      }
      if (at < merged.size()) {
        var branch = merged.get(at);
        touched.put(
            branch.name, names().stream().filter(it -> change(it, branch, beneath) != 0).toList());
      }
    }
    return new CheckReport(rules(), partial, touched, passed, ids);
  }

  void merge(Branch branch) {
    inputs.replaceAll((check, sum) -> sum + change(check, branch, List.of()));
    version += branch.is(Trait.CHANGES_CHECKS) ? 1 : 0;
  }

  /** A push by hand changes the first check, which it may break, and every other one in turn. */
  void push(int number) {
    var names = names();
    inputs.replaceAll(
        (check, sum) ->
            check.equals(names.get(0)) || check.equals(names.get(number % names.size()))
                ? Project.with(sum, "push " + number)
                : sum);
  }

  private long change(String check, Branch branch, List<Branch> beneath) {
    boolean touches = branch.checks.contains(check) || branch.is(Trait.CHANGES_CHECKS);
    long change = touches ? Project.with(0, branch.change.revision()) : 0;
    for (var move : branch.moves.entrySet()) {
      var other = move.getKey();
      if (move.getValue().equals(check) && (project.holds(other) || beneath.contains(other))) {
        change += Project.with(0, "moved " + (branch.name.hashCode() + other.name.hashCode()));
      }
    }
    return change;
  }
}

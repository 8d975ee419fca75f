package io.tarmac4j.router.simulator;

import io.tarmac4j.model.Status;
import io.tarmac4j.router.queue.state.Candidate;
import io.tarmac4j.router.simulator.Branch.Trait;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A forge and its trunk, in memory. A tree is named by what it holds, in any order. */
public final class Project {
  public final CheckModel checks = new CheckModel(this);

  private final Map<String, Branch> branches = new LinkedHashMap<>();

  /** The branches in trunk, in order, and whether the bot put each there. */
  private final Map<Branch, Boolean> trunk = new LinkedHashMap<>();

  private long tree;
  private int pushes;
  private boolean red;
  private boolean down;

  public Branch propose(String name) {
    return branches.computeIfAbsent(name, Branch::new);
  }

  public Branch branch(String name) {
    return branches.get(name);
  }

  public List<Branch> branches() {
    return List.copyOf(branches.values());
  }

  /** What a poll finds. */
  public List<Candidate> approved() {
    return branches.values().stream()
        .filter(branch -> branch.status == Status.APPROVED)
        .map(this::candidate)
        .toList();
  }

  public Candidate candidate(Branch branch) {
    var title = branch.is(Trait.NO_MESSAGE) ? "" : branch.name;
    return new Candidate(branch.change, branch.source, title, "ada", false, prerequisite(branch));
  }

  private Candidate.@Nullable Prerequisite prerequisite(Branch branch) {
    var earlier = branch.prerequisite;
    if (earlier == null) {
      return null;
    }
    var source = earlier.source;
    var proposals =
        branches.values().stream()
            .filter(it -> it.source.equals(source) && it.status != Status.SUPERSEDED)
            .map(it -> new Candidate.Earlier(it.name, it.status, it.change.revision()))
            .toList();
    var chain = new ArrayList<>(List.of(branch.name));
    while (earlier != null && !chain.contains(earlier.name)) {
      chain.add(earlier.name);
      earlier = earlier.prerequisite;
    }
    var cycle = branch.equals(earlier) ? chain : List.<String>of();
    return new Candidate.Prerequisite(source, proposals, cycle);
  }

  /** Someone pushes a commit of their own, which leaves trunk failing or passing. */
  public void pushByHand(boolean failing) {
    tree = with(tree, "push " + ++pushes);
    red = failing;
    checks.push(pushes);
  }

  public void mergeByHand(Branch branch) {
    merge(branch, false);
  }

  /** While the remote is down, every job meets an outage. */
  public void setDown(boolean isDown) {
    down = isDown;
  }

  /** The names of the branches in trunk, oldest first. */
  public List<String> landed() {
    return trunk.keySet().stream().map(Branch::name).toList();
  }

  public boolean holds(Branch branch) {
    return trunk.containsKey(branch);
  }

  public String tree() {
    return name(tree);
  }

  /** Whether verify passes on trunk with these merged, flakes apart. */
  public boolean passesWith(List<Branch> merged) {
    Predicate<Branch> present = other -> holds(other) || merged.contains(other);
    return (!red || merged.stream().anyMatch(it -> it.is(Trait.MENDS_TRUNK)))
        && merged.stream()
            .noneMatch(it -> it.is(Trait.FAILS) || it.failsWith.stream().anyMatch(present));
  }

  /** Whether it fails on trunk for a reason of its own. */
  public boolean mayFail(Branch branch) {
    return branch.is(Trait.FAILS) || branch.failsWith.stream().anyMatch(this::holds);
  }

  public boolean conflictsWithTrunk(Branch branch) {
    return branch.conflictsWith.stream().anyMatch(this::holds);
  }

  boolean isRed() {
    return red;
  }

  boolean isDown() {
    return down;
  }

  public boolean landedByBot(Branch branch) {
    return trunk.get(branch);
  }

  void merge(Branch branch, boolean byBot) {
    checks.merge(branch);
    trunk.put(branch, byBot);
    tree = with(tree, branch.change.revision());
    red &= !branch.is(Trait.MENDS_TRUNK);
  }

  /** The trees of trunk with ever more of these merged. */
  List<String> trees(List<Branch> merged) {
    var trees = new ArrayList<String>();
    long top = tree;
    for (var branch : merged) {
      top = with(top, branch.change.revision());
      trees.add(name(top));
    }
    return trees;
  }

  static long with(long tree, String commit) {
    long hash = commit.hashCode() * 0x9E3779B97F4A7C15L;
    return tree + (hash ^ (hash >>> 29)) * 0xBF58476D1CE4E5B9L;
  }

  private static String name(long tree) {
    return Long.toHexString(tree);
  }
}

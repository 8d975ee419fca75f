package io.tarmac4j.router.simulator;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A proposal on a {@link Project}, with the truth about it that the queue has to find out. */
public final class Branch {
  /** What a branch does to a job that holds it. */
  public enum Trait {
    FAILS,
    /** Fails in its next build only. */
    FAILS_ONCE,
    BREAKS_SETUP,
    OUTVOTED,
    DECLINED,
    UNREACHABLE,
    MENDS_TRUNK,
    /** Changes tarmac.conf, an input of every check. */
    CHANGES_CHECKS,
    NO_MESSAGE
  }

  final String name;
  final Set<Trait> traits = EnumSet.noneOf(Trait.class);
  final Set<Branch> failsWith = new HashSet<>();
  final Set<Branch> conflictsWith = new HashSet<>();

  /** The named checks that it touches. If it fails, it fails the first. */
  final List<String> checks = new ArrayList<>();

  /** The check that it touches only together with another branch. */
  final Map<Branch, String> moves = new LinkedHashMap<>();

  @Nullable Branch prerequisite;
  Status status = Status.NEEDS_REVIEW;
  Change change;

  /** The name of its source branch, which several proposals may share. */
  String source;

  Branch(String name) {
    this.name = name;
    source = name;
    change = new Change(name, null, name + "@1", Instant.EPOCH);
  }

  public Branch that(Trait trait) {
    traits.add(trait);
    return this;
  }

  public Branch touching(String... names) {
    Stream.of(names).filter(it -> !checks.contains(it)).forEach(checks::add);
    return this;
  }

  /** It edits a file that the other branch renames into a check's paths. */
  public Branch movedBy(Branch other, String check) {
    moves.put(other, check);
    other.moves.put(this, check);
    return this;
  }

  /** Makes it touch one of the other's checks, as it must to clash with it. */
  private void meet(Branch other) {
    if (!other.checks.isEmpty() && Collections.disjoint(checks, other.checks)) {
      touching(other.checks.get(0));
    }
  }

  public Branch noLonger(Trait trait) {
    traits.remove(trait);
    return this;
  }

  public Branch failsWith(Branch other) {
    meet(other);
    failsWith.add(other);
    other.failsWith.add(this);
    return this;
  }

  public Branch conflictsWith(Branch other) {
    meet(other);
    conflictsWith.add(other);
    other.conflictsWith.add(this);
    return this;
  }

  public Branch after(Branch earlier) {
    prerequisite = earlier;
    return this;
  }

  public Branch from(String branch) {
    source = branch;
    return this;
  }

  public Branch set(Status next) {
    status = next;
    return this;
  }

  /** Approves another commit of it. */
  public Branch amend(Instant now) {
    change = new Change(name, null, change.revision() + "+", now);
    return set(Status.APPROVED);
  }

  public Branch approve(Instant now) {
    change = new Change(name, null, change.revision(), now);
    return set(Status.APPROVED);
  }

  public boolean is(Trait trait) {
    return traits.contains(trait);
  }

  public boolean standsAt(Change judged) {
    return status == Status.APPROVED && change.sameApproval(judged);
  }

  public String name() {
    return name;
  }

  public Change change() {
    return change;
  }

  public Status status() {
    return status;
  }

  public @Nullable Branch prerequisite() {
    return prerequisite;
  }

  @Override
  public String toString() {
    return name;
  }
}

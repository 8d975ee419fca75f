package io.tarmac4j.model.messages;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.tarmac4j.model.Change;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Work that the router hands to any merger. Each is safe to do twice. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "job")
public sealed interface Job {
  /** Unique over all targets and all time; letters, digits, dots and dashes only. */
  String id();

  /** The target's name. */
  String target();

  default Address address() {
    return Addresses.JOBS;
  }

  /**
   * The router's rules, which the merger's must match; null for previews and from older routers.
   */
  default @Nullable RulesDigest rules() {
    return null;
  }

  <R> R accept(Visitor<R> visitor);

  /** Has a method for each kind of job, so that the compiler finds a missing case. */
  interface Visitor<R> {
    R build(Build job);

    R land(Land job);

    R tryBuild(Try job);

    R previews(Previews job);
  }

  /**
   * Merges the changes into trunk in order, then runs the gates and verifies the result. Changes
   * that have landed by now are left out; if all have, the outcome is Landed. With no changes,
   * trunk itself is verified.
   *
   * @param checks null to run every check that the changes touch
   */
  record Build(
      String id,
      String target,
      List<Change> changes,
      @Nullable RulesDigest rules,
      @Nullable CheckRequest checks)
      implements Job {
    public Build(String id, String target, List<Change> changes, @Nullable RulesDigest rules) {
      this(id, target, changes, rules, null);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.build(this);
    }
  }

  /**
   * Merges again on trunk's present tip, and pushes if the result is exactly what passed.
   *
   * @param tree the tree that passed
   * @param pass from {@link Outcome.Passed}; without it the outcome is Stale
   */
  record Land(
      String id,
      String target,
      List<Change> changes,
      String tree,
      @Nullable RulesDigest rules,
      @Nullable PassedBuild pass)
      implements Job {

    @Override
    public Address address() {
      return Addresses.LANDS;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.land(this);
    }
  }

  /** Merges and verifies one proposal, whether it is approved or not. */
  record Try(String id, String target, Change change, @Nullable RulesDigest rules) implements Job {

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.tryBuild(this);
    }
  }

  /**
   * Previews the open proposals whose source or target has moved.
   *
   * @param known for each proposal with a preview, its "sourceTip targetTip"
   */
  record Previews(String id, String target, Map<String, String> known) implements Job {
    @Override
    public Address address() {
      return Addresses.PREVIEWS;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.previews(this);
    }
  }
}

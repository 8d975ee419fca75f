package io.tarmac4j.forge.pulls;

import io.tarmac4j.model.Vote;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What people have done on a request. Each list is oldest first, and people are logins. A part may
 * be read from the forge when it is first asked for, and does not change afterwards.
 */
public interface PullActivity {
  List<Comment> comments();

  List<Verdict> reviews();

  List<Step> steps();

  /** False if the comments alone show that no step has followed a prerequisite to trunk. */
  default boolean mayHaveFollowedPrerequisite() {
    return true;
  }

  /** The source branch's tip, where the request's head can lag behind it. */
  default Optional<String> sourceTip() {
    return Optional.empty();
  }

  /** A rule of the forge's that this request fails, beyond its {@link Protection}. */
  default Optional<String> unmetRule() {
    return Optional.empty();
  }

  /** As {@link PullApi#statuses}, if they came with the comments. */
  default Optional<List<PullStatus>> statuses(String commit) {
    return Optional.empty();
  }

  /** An activity that was read all at once. */
  record Whole(List<Comment> comments, List<Verdict> reviews, List<Step> steps)
      implements PullActivity {}

  /** A comment in the conversation. Ids rise with time. */
  record Comment(long id, String author, String body, Stamp stamp, boolean edited) {}

  /**
   * A person's latest review, unless it is dismissed.
   *
   * @param kind APPROVE, DISAPPROVE for a request for changes, or PENDING
   * @param commit the commit that was reviewed, if the forge records it
   * @param byWriter whether the reviewer may write
   */
  record Verdict(
      long id,
      String reviewer,
      Vote.Kind kind,
      @Nullable String commit,
      Stamp stamp,
      boolean byWriter) {}

  /**
   * A change that the forge recorded.
   *
   * @param actor empty if the change is only inferred
   * @param byWriter whether the actor is known to be someone who may write
   * @param value as its kind says, or empty
   */
  record Step(long id, Kind kind, String actor, boolean byWriter, Stamp stamp, String value) {}

  enum Kind {
    /** The value became the head. Opening the request counts as a push. */
    PUSH,
    /** The value was the head at that time, though no push is meant. */
    HEAD,
    TITLE,
    DESCRIPTION,
    /** The base was changed from the branch in the value, which is empty if that is not known. */
    BASE,
    /** The forge itself changed the base, because that branch was merged and deleted. */
    AUTOMATIC_BASE,
    /** The label in the value was added. */
    LABEL,
    CLOSE
  }
}

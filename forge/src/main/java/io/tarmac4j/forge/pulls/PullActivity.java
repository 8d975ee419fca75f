package io.tarmac4j.forge.pulls;

import io.tarmac4j.model.Vote;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What people have done on a request. Each list is oldest first, and people are logins. */
public record PullActivity(List<Comment> comments, List<Verdict> reviews, List<Step> steps) {
  /** A comment in the conversation. Ids rise with time. */
  public record Comment(long id, String author, String body, Stamp stamp, boolean edited) {}

  /**
   * A person's latest review, unless it is dismissed.
   *
   * @param kind APPROVE, DISAPPROVE for a request for changes, or PENDING
   * @param commit the commit that was reviewed, if the forge records it
   * @param byWriter whether the reviewer may write
   */
  public record Verdict(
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
  public record Step(
      long id, Kind kind, String actor, boolean byWriter, Stamp stamp, String value) {}

  public enum Kind {
    /** The value became the head. Opening the request counts as a push. */
    PUSH,
    /** The value was the head at that time, though no push is meant. */
    HEAD,
    TITLE,
    DESCRIPTION,
    /** The base was changed from the branch in the value. */
    BASE,
    /** The label in the value was added. */
    LABEL,
    CLOSE
  }
}

package io.tarmac4j.forge.pulls;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A pull request as its forge shows it.
 *
 * @param title without the prefix that marks a draft
 * @param author a login
 * @param base the branch that it asks to be merged into
 * @param head its full commit id; empty until the forge has recorded one
 * @param branch the source branch's name
 * @param fork the source repository's name; null if the branch is in the target's repository
 */
public record PullRequest(
    long number,
    String url,
    State state,
    boolean draft,
    String title,
    String description,
    String author,
    String base,
    String head,
    String branch,
    @Nullable String fork,
    List<String> labels,
    boolean isPrivate,
    Instant createdAt,
    Instant updatedAt,
    @Nullable Instant closedAt,
    @Nullable String mergeCommit) {
  public enum State {
    OPEN,
    CLOSED,
    MERGED
  }

  PullRequest withHead(String commit) {
    return new PullRequest(
        number,
        url,
        state,
        draft,
        title,
        description,
        author,
        base,
        commit,
        branch,
        fork,
        labels,
        isPrivate,
        createdAt,
        updatedAt,
        closedAt,
        mergeCommit);
  }

  public boolean isOpen() {
    return state == State.OPEN;
  }

  /** Whether its source is this branch of the target's repository. */
  boolean comesFrom(String name) {
    return fork == null && branch.equals(name);
  }
}

package io.tarmac4j.forge;

import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a forge with pull requests needs from the other parts, beyond {@link Forge}. */
public interface PullRequests {
  /** Posts the queue's answer to a command that {@link Forge#poll} returned. */
  void answer(ForgePoll.Command command, String text);

  /** Shows a queued approval's position in the request's status. */
  void showPosition(Change change, String position);

  /** What keeps an open request from being Approved. */
  Optional<String> whyWaiting(Proposal proposal);

  /** A request whose approval stands, and what it lacks to be queued. */
  record Waiting(Proposal proposal, String reason) {}

  /**
   * The request with this number, URL or branch, if the last poll found it waiting. The forge is
   * not asked.
   */
  Optional<Waiting> waitingAtLastPoll(String name);

  /** Who approved it with a command in a comment, if anyone did. */
  Optional<String> commander(Proposal proposal);

  /**
   * As {@link Forge#comment}, under a line that says what to do next and links to the failed check
   * and to the log.
   */
  void explainRejection(
      Change change, String key, String text, @Nullable String checkUrl, @Nullable String logUrl);

  /** The request's head commit now. */
  String head(Proposal proposal);

  /** The fork that it comes from, which may have Git LFS objects that the target lacks. */
  Optional<Remote> fork(Proposal proposal);

  /** Ends this approval for good, and returns whether it still stood. */
  boolean cancel(Change change, String requester);

  /** Prepares for the push that lands these: a stacked request gets trunk as its base. */
  void beforePush(List<Change> changes);

  /**
   * Under {@code update_source}, moves each request's branch to the commit that will land it.
   *
   * @return false if someone has pushed to one of them, so that nothing may land
   */
  boolean moveSources(Map<Change, String> landingCommits, GitTransport git);

  /** Undoes {@link #moveSources}, by this or an earlier job, for changes that have not landed. */
  void restoreSources(List<Change> changes, GitTransport git);

  /** Whether {@link #moveSources} put this commit in place of the approved one. */
  boolean isMovedSource(Change change, String tip);
}

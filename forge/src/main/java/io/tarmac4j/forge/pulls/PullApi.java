package io.tarmac4j.forge.pulls;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.config.Secret;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * One repository on a pull-request forge. An implementation only translates, and decides nothing.
 * Lists are complete, writes are safe to repeat unless noted, any thread may call, and any call may
 * throw {@link ForgeException}.
 */
public interface PullApi {
  /** Requests, and the forge's own time just before it listed them. */
  record Listing(List<PullRequest> requests, Instant time) {}

  /** The bot's login. */
  String bot();

  /** A secret that all parts have and that seldom changes, to sign the bot's records with. */
  Secret recordKey();

  /** The repository for Git, with the bot's login. */
  Remote remote();

  String defaultBranch();

  /** The forge's time. */
  default InstantSource clock() {
    return InstantSource.system();
  }

  /** A fork, by the name that {@link PullRequest#fork} gives it, if it still exists. */
  Optional<Remote> fork(String name);

  /** A request's branch, if {@code update_source} may move it. */
  default Optional<Branch> writableSource(PullRequest request) {
    return Optional.empty();
  }

  /** The ref of {@link #remote} that holds a request's head. */
  String headRef(long number);

  /** How a commit message refers to a request. */
  default String reference(long number) {
    return "#" + number;
  }

  /** The number in a URL of one of this repository's requests. */
  Optional<Long> numberIn(String url);

  Listing listOpen();

  /** The requests in any state that have changed since then. It should take one request if idle. */
  Listing listChangedSince(Instant time);

  /** How far a request's time of change can lag behind a change. */
  default Duration listingLag() {
    return Duration.ofSeconds(2);
  }

  Optional<PullRequest> request(long number);

  /** The closed or merged request from this repository's branch that was closed last. */
  Optional<PullRequest> lastClosedFrom(String branch);

  PullActivity activity(PullRequest request);

  /** Whether someone may write to the repository; false if the forge cannot tell. */
  boolean mayWrite(String login);

  /** Whether someone may command when {@code forge_landers} is not set. */
  boolean isDefaultLander(String login);

  /** Who those are, for a refusal. */
  default String defaultLanders() {
    return "landers (`forge_landers`)";
  }

  /** An account, with its address if the forge shows one. An unknown login is its own name. */
  Person person(String login);

  /** Whether an address is that of an account in {@code allowed_contributors}. */
  default boolean isAmong(String email, List<String> logins) {
    return logins.stream().anyMatch(login -> email.equalsIgnoreCase(person(login).email()));
  }

  Protection protection(String branch);

  /** As {@link Forge#checks}. */
  List<CommitCheck> checks(String commit);

  /** The checks of a request's head, which may have run in its fork. */
  default List<CommitCheck> headChecks(PullRequest request) {
    return checks(request.head());
  }

  /** For a check that sums up others, the one of those that keeps it from passing. */
  default Optional<CommitCheck> causeOf(CommitCheck check, List<CommitCheck> reported) {
    return Optional.empty();
  }

  /**
   * The {@code tarmac} statuses of a request's commit, newest first, under any login of the bot's.
   */
  List<PullStatus> statuses(long number, String commit);

  void postStatus(long number, String commit, PullStatus status);

  /**
   * Whether the forge limits the bot's requests. A request that nobody has approved then gets no
   * status, and a poll goes by the list of requests unless it has something to write.
   */
  default boolean hasQuota() {
    return false;
  }

  /** Whether there is enough quota left to show positions in the queue. */
  default boolean hasQuotaToSpare() {
    return true;
  }

  /** Whether a poll should skip a queued request that has not changed, and was read lately. */
  default boolean mustSaveReads() {
    return false;
  }

  /** Adds a comment. It asks {@code stillWanted} before it repeats an attempt that failed. */
  void addComment(long number, String body, BooleanSupplier stillWanted);

  void editComment(long number, long id, String body);

  void removeLabel(long number, String label);

  void changeBase(long number, String branch);

  /**
   * Makes a request that has landed as this commit read Merged, and returns whether it does.
   *
   * @param headLanded whether its head is in trunk, as it is not after a squash or a rebase
   */
  boolean markMerged(PullRequest request, String commit, boolean headLanded);

  /** The issues of this repository that a text says it fixes. The text has no quotation or code. */
  default List<Long> fixedIssues(String text) {
    return Markdown.fixedIssues(text);
  }

  void close(long number);

  /** Closes an issue. It does nothing if the number is a request's, or nobody's. */
  void closeIssue(long number);

  /** Deletes a branch if it is at this commit. */
  void deleteBranch(String branch, String commit);

  /** As {@link Forge#check}: it names each setting and right that is missing. */
  String check(String trunk);
}

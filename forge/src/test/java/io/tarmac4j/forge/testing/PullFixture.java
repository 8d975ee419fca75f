package io.tarmac4j.forge.testing;

import io.tarmac4j.model.CommitCheck;
import java.util.List;
import java.util.Map;

/**
 * A private repository on a pull-request forge, and what people can do to it. Trunk is {@code main}
 * and has one commit. Each step has taken effect, push records included, when it returns.
 */
public interface PullFixture extends AutoCloseable {
  /** Ada Lovelace, ada@example.org, who may read and has a fork. She opens the requests. */
  String AUTHOR = "ada";

  /** Grace Hopper, who may write and is a lander. */
  String LANDER = "grace";

  /** Alan Turing, who may write and is no lander. */
  String WRITER = "alan";

  /** May read, comment and review, and no more. */
  String STRANGER = "sam";

  /** The label that the repository has for {@code land_label}. */
  String LABEL = "land";

  /** The page of every check that {@link #postCheck} reports. */
  String CHECK_URL = "https://ci.example.org/runs/1";

  /** The target's name. */
  String target();

  /** The target's section, with its URL, token and {@code forge_landers}. Keys may be appended. */
  String section();

  /** The bot's login. */
  String bot();

  /** The repository as it is now. A commit that is pushed to it reaches the forge. */
  TestRemote trunk();

  /** The author's fork. A commit that is pushed to it reaches the forge. */
  TestRemote fork();

  /** Opens a request for a branch of {@link #trunk()} or {@link #fork()}, and gives its number. */
  String open(boolean fromFork, String branch, String base, String title, String description);

  /** Comments, and gives the comment's id. */
  long comment(String who, String number, String text);

  /** {@link #WRITER} replaces a comment's text. */
  void editComment(String number, long id, String text);

  void deleteComment(String number, long id);

  /** The comments by id, oldest first, without one that only holds the status. */
  Map<Long, String> comments(String number);

  /** Approves the head, or requests changes. */
  void review(String who, String number, boolean approves);

  /** The author asks someone to review, perhaps again. */
  void requestReview(String number, String reviewer);

  /** Adds {@link #LABEL}. */
  void label(String who, String number);

  /** Opens a request from the fork that has {@link #LABEL}, added by the author. */
  String openLabelled(String branch, String title);

  boolean hasLabel(String number);

  void editTitle(String who, String number, String title);

  void editDescription(String who, String number, String description);

  void changeBase(String who, String number, String base);

  /** {@link #LANDER} makes it a draft, or ready. */
  void setDraft(String number, boolean draft);

  /** Protects trunk, so that only the bot may push. */
  void protect(int requiredApprovals, List<String> requiredChecks);

  /** A CI reports a check. */
  void postCheck(String commit, String name, CommitCheck.State state);

  /** "open", "closed" or "merged", as the forge's page says. */
  String state(String number);

  String base(String number);

  /** The bot's status for the head, as {@code STATE: TEXT} in lower-case state; empty if none. */
  String status(String number);

  /** Opens an issue, and gives its number. */
  String openIssue(String title);

  boolean isIssueOpen(String number);

  /** How many API requests the bot has made. */
  int requestCount();

  void outage(boolean down);

  /** How a commit message refers to a request. */
  default String reference(String number) {
    return "#" + number;
  }

  /** The most checks that one page of the forge's API holds. */
  int checksPerPage();

  /** Whether a squashed or rebased request reads Merged, rather than Closed. */
  default boolean marksRewrittenAsMerged() {
    return true;
  }

  @Override
  void close();
}

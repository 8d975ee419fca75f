package io.tarmac4j.forge.pulls;

/** The bot's status on a commit. The text has at most 140 characters. */
public record PullStatus(State state, String text, String link) {
  public enum State {
    PENDING,
    SUCCESS,
    FAILURE
  }
}

package io.tarmac4j.forge.pulls;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.model.CommitCheck;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The bot's status on a commit. The text has at most 140 characters. */
public record PullStatus(State state, String text, String link) {
  public enum State {
    PENDING,
    SUCCESS,
    FAILURE
  }

  /** Reads a commit status, whose state some forges keep under another name. */
  public static PullStatus read(String state, JsonNode status) {
    return new PullStatus(
        state.equals("success")
            ? State.SUCCESS
            : state.equals("failure") ? State.FAILURE : State.PENDING,
        status.path("description").asText(""),
        status.path("target_url").asText(""));
  }

  /** The body that posts it as a commit status. */
  public Map<String, String> fields() {
    return Map.of(
        "context",
        CommitCheck.OWN_NAME,
        "state",
        state.name().toLowerCase(Locale.ROOT),
        "description",
        text,
        "target_url",
        link);
  }

  /** Whether it is also the record that an approval has ended. */
  public boolean recordsAnEnd() {
    return !StatusPoster.endedIn(List.of(this)).isEmpty();
  }
}

package io.tarmac4j.forge.gitlab;

import static io.tarmac4j.forge.gitlab.GitLabParser.login;
import static io.tarmac4j.forge.rest.JsonFields.time;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.pulls.PullActivity;
import io.tarmac4j.forge.pulls.PullRequest;
import io.tarmac4j.forge.pulls.Stamp;
import io.tarmac4j.model.Vote;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Works out a request's reviews. An approval names no commit and may survive a push, so it is bound
 * to the version that the request had at the time.
 */
record GitLabReviews(
    PullRequest request,
    List<JsonNode> systemNotes,
    Supplier<List<PullActivity.Step>> pushes,
    Predicate<String> mayWrite) {
  /** An approval this soon after a push may be of the page that was open before it. */
  private static final Duration MARGIN = Duration.ofSeconds(5);

  /** The margin for an approval that only its system note dates, since that is written later. */
  private static final Duration NOTE_MARGIN = Duration.ofMinutes(1);

  private static final String APPROVED = "approved this merge request";
  private static final String VETOED = "requested changes";

  List<PullActivity.Verdict> of(JsonNode approvals, List<JsonNode> reviewers) {
    var verdicts = new LinkedHashMap<String, PullActivity.Verdict>();
    // Asking for a review again resets the reviewer's state, but their veto stands.
    for (JsonNode note : systemNotes) {
      String who = login(note, "author");
      String text = note.path("body").asText();
      if (text.equals(VETOED)) {
        verdicts.put(who, veto(note.path("author"), time(note, "created_at")));
      } else if (text.equals(APPROVED)) {
        verdicts.remove(who);
      } else if (isDismissal(text, who)) {
        List<String> named =
            List.of(text.replaceFirst(".*removed review request for ", "").split("[ ,@]+", -1));
        verdicts.keySet().removeAll(named);
      }
    }
    for (JsonNode row : approvals.path("approved_by")) {
      PullActivity.Verdict approval = approval(row);
      verdicts.merge(
          approval.reviewer(),
          approval,
          (veto, it) -> veto.stamp().compareTo(it.stamp()) < 0 ? it : veto);
    }
    for (JsonNode row : reviewers) {
      if (row.path("state").asText().equals("requested_changes")) {
        verdicts.merge(
            login(row, "user"),
            veto(row.path("user"), time(row, "created_at")),
            (known, it) -> known.kind() == Vote.Kind.DISAPPROVE ? known : it);
      }
    }
    return verdicts.values().stream()
        .sorted(Comparator.comparing(PullActivity.Verdict::stamp))
        .toList();
  }

  /** The author cannot get rid of a veto by removing its reviewer. */
  private boolean isDismissal(String note, String actor) {
    return note.matches("(requested review from [^<]* and )?removed review request for [^<]*")
        && !actor.equalsIgnoreCase(request.author())
        && mayWrite.test(actor);
  }

  private PullActivity.Verdict veto(JsonNode user, Instant time) {
    return verdict(user, Vote.Kind.DISAPPROVE, null, time);
  }

  private PullActivity.Verdict approval(JsonNode row) {
    boolean dated = row.hasNonNull("approved_at");
    Instant time =
        dated
            ? time(row, "approved_at")
            : systemNotes.stream()
                .filter(it -> login(it, "author").equals(login(row, "user")))
                .filter(it -> it.path("body").asText().equals(APPROVED))
                .map(it -> time(it, "created_at"))
                .reduce(Instant.EPOCH, (earlier, later) -> later);
    Instant seen = time.minus(dated ? MARGIN : NOTE_MARGIN);
    // An approval cannot be of anything older than the first version.
    String commit =
        pushes.get().stream()
            .reduce((earlier, later) -> later.stamp().time().isAfter(seen) ? earlier : later)
            .map(PullActivity.Step::value)
            .orElse(null);
    return verdict(row.path("user"), Vote.Kind.APPROVE, commit, time);
  }

  private PullActivity.Verdict verdict(
      JsonNode user, Vote.Kind kind, @Nullable String commit, Instant time) {
    String who = user.path("username").asText();
    return new PullActivity.Verdict(
        user.path("id").asLong(), who, kind, commit, new Stamp(time, 0), mayWrite.test(who));
  }
}

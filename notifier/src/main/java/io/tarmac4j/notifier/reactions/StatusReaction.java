package io.tarmac4j.notifier.reactions;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.Notice;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes a verdict on its proposal: the status, and a comment where there is something to say. */
public record StatusReaction(Forges forges) implements Reaction {
  /** The summary of a failure in an outside CI, which ends with that check's page. */
  private static final Pattern FAILED_CHECK =
      Pattern.compile("^the checks? .* failed: (https?://\\S+)$");

  @Override
  public void react(Event event, Target target) {
    Change change = event.change();
    if (change == null) {
      return;
    }
    Forge forge = forges.of(target);
    switch (event.type()) {
      case LANDED -> {
        forge.conclude(change, Status.MERGED, event.commit());
        forges.deleteLandedBranch(target, change);
      }
      case REJECTED -> {
        // The comment goes first: once the status has changed, a repeat does nothing.
        explainRejection(forge, change, event);
        forge.conclude(change, target.get(Keys.REJECTED_BRANCH_STATUS), null);
      }
      case SKIPPED, HELD -> {
        if (event.comment() != null && !event.comment().isBlank()) {
          notify(forge, change, event, String.valueOf(event.summary()), event.comment());
        }
      }
      case CANCELLED -> {
        // With no requester the approval was withdrawn or changed, which the proposal shows.
        if (event.requester() != null) {
          String advice = "It stays out of the queue until it is approved again or retried.";
          notify(forge, change, event, "by " + event.requester(), advice);
          String requester = event.requester();
          forge.pullRequests().ifPresent(requests -> requests.cancel(change, requester));
        }
      }
      case TRIED, CONFLICTED -> {
        String text = event.comment() == null ? tryResult(event) : event.comment();
        // A branch can be tried that nobody has proposed.
        if (text != null && forge.find(change).isPresent()) {
          forge.comment(change, key(event.id()), text);
        }
      }
      default -> {}
    }
  }

  private static void notify(
      Forge forge, Change change, Event event, String reason, String details) {
    var notice = new Notice(event.type(), reason);
    keyIfStanding(forge, change, notice.cause())
        .ifPresent(key -> forge.comment(change, key, notice.comment(change, details)));
  }

  private static @Nullable String tryResult(Event event) {
    if (event.passed() == null) {
      return null;
    }
    String what = event.commit() == null ? "The branch" : "%.7s".formatted(event.commit());
    return event.passed() ? what + " passed a try build." : what + " " + event.summary() + ".";
  }

  private static void explainRejection(Forge forge, Change change, Event event) {
    String text = event.comment();
    if (text == null) {
      return;
    }
    Matcher failed = FAILED_CHECK.matcher(String.valueOf(event.summary()));
    String checkUrl = failed.matches() ? failed.group(1) : null;
    keyIfStanding(forge, change, event.type().toString())
        .ifPresent(
            key ->
                forge
                    .pullRequests()
                    .ifPresentOrElse(
                        it -> it.explainRejection(change, key, text, checkUrl, event.link()),
                        () -> forge.comment(change, key, text)));
  }

  /** The key of the one comment for this approval and cause; empty if the approval is gone. */
  private static Optional<String> keyIfStanding(Forge forge, Change change, String cause) {
    String approval =
        change.approvedAt() + (change.approvalId() == null ? "" : " " + change.approvalId());
    return forge
        .find(change)
        .filter(it -> it.standsAt(change))
        .map(it -> key(cause + " " + change.revision() + " " + approval));
  }

  private static String key(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8))
        .toString()
        .replace("-", "")
        .substring(0, 12);
  }
}

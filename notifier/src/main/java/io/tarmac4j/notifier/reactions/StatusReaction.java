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
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes a verdict on its proposal: the status, and a comment where there is something to say. */
public record StatusReaction(Forges forges) implements Reaction {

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
        commentOnApproval(forge, change, event.type() + " ", event.comment());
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
    commentOnApproval(forge, change, notice.cause() + " ", notice.comment(change, details));
  }

  private static @Nullable String tryResult(Event event) {
    if (event.passed() == null) {
      return null;
    }
    String what = event.commit() == null ? "The branch" : "%.7s".formatted(event.commit());
    return event.passed() ? what + " passed a try build." : what + " " + event.summary() + ".";
  }

  /** Comments once for each approval and cause, and not at all on an approval that is gone. */
  private static void commentOnApproval(
      Forge forge, Change change, String cause, @Nullable String text) {
    if (text != null && forge.find(change).filter(p -> p.standsAt(change)).isPresent()) {
      String approval =
          change.approvedAt() + (change.approvalId() == null ? "" : " " + change.approvalId());
      forge.comment(change, key(cause + change.revision() + " " + approval), text);
    }
  }

  private static String key(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8))
        .toString()
        .replace("-", "")
        .substring(0, 12);
  }
}

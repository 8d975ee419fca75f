package io.tarmac4j.notifier.reactions;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import java.util.UUID;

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
      case LANDED -> forge.conclude(change, Status.MERGED, event.commit());
      case REJECTED -> {
        // The comment goes first: once the status has changed, a repeat does nothing.
        commentOnApproval(forge, change, event, "");
        forge.conclude(change, target.get(Keys.REJECTED_BRANCH_STATUS), null);
      }
      case SKIPPED, HELD ->
          commentOnApproval(forge, change, event, String.valueOf(event.summary()));
      case TRIED, CONFLICTED -> {
        // A branch can be tried that nobody has proposed.
        if (event.comment() != null && forge.find(change).isPresent()) {
          forge.comment(change, key(event.id()), event.comment());
        }
      }
      default -> {}
    }
  }

  /** Comments once for each approval and cause, and not at all on an approval that is gone. */
  private static void commentOnApproval(Forge forge, Change change, Event event, String cause) {
    if (event.comment() != null && forge.find(change).filter(p -> p.standsAt(change)).isPresent()) {
      String approval =
          change.approvedAt() + (change.approvalId() == null ? "" : " " + change.approvalId());
      String key = key(event.type() + " " + change.revision() + " " + approval + cause);
      forge.comment(change, key, event.comment());
    }
  }

  private static String key(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8))
        .toString()
        .replace("-", "")
        .substring(0, 12);
  }
}

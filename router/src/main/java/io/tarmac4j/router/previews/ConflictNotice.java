package io.tarmac4j.router.previews;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.Preview;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;

/** Tells an author that a proposal has begun to conflict with its target. */
final class ConflictNotice {
  private static final int MAX_PATHS = 50;

  private ConflictNotice() {}

  static Event of(Target target, Proposal proposal, Preview preview, Instant now) {
    List<String> paths = preview.conflicts();
    String comment =
        "This proposal now conflicts with its target, in:\n\n"
            + paths.stream()
                .limit(MAX_PATHS)
                .map(p -> "  " + p + "\n")
                .collect(Collectors.joining())
            + (paths.size() > MAX_PATHS ? "  and " + (paths.size() - MAX_PATHS) + " more\n" : "")
            + "\nMerge the target into the branch, or rebase the branch, and push again.";
    // The same conflict has the same id, so not even a lost database repeats the comment.
    String conflict =
        String.join(" ", target.name(), proposal.id(), preview.sourceTip(), preview.targetTip());
    String id = "conflict-" + UUID.nameUUIDFromBytes(conflict.getBytes(UTF_8));
    return Event.of(id, Event.Type.CONFLICTED, target.name(), now)
        .commit(preview.sourceTip())
        .about(proposal.change(), proposal.isPrivate())
        .summary("conflicts in " + (paths.size() == 1 ? paths.get(0) : paths.size() + " files"))
        .comment(comment)
        .build();
  }
}

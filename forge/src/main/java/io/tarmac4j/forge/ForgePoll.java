package io.tarmac4j.forge;

import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.messages.Request;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a poll found.
 *
 * @param priorities by proposal id, for approvals that were given with one
 * @param alone the ids of those that were approved to land alone
 * @param commands commands in comments that concern the queue, oldest first
 */
public record ForgePoll(
    List<Proposal> approved,
    Map<String, Integer> priorities,
    Set<String> alone,
    List<Command> commands) {
  /**
   * A try, cancel or status that its author may give. A try names its full commit.
   *
   * @param key identifies its answer; null if it has been answered
   */
  public record Command(Request request, Proposal proposal, @Nullable String key) {}

  public static ForgePoll of(List<Proposal> approved) {
    return new ForgePoll(approved, Map.of(), Set.of(), List.of());
  }

  public boolean needsQueue() {
    return !approved.isEmpty() || commands.stream().anyMatch(command -> command.key() != null);
  }
}

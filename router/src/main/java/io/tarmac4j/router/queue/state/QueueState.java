package io.tarmac4j.router.queue.state;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.tarmac4j.model.messages.RulesDigest;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that is remembered of one target's queue; stored as JSON.
 *
 * @param epoch a random prefix for job and event ids, which keeps them unique if the database is
 *     lost
 * @param serial the last number given to a ticket, a job or an event
 * @param jobs the unfinished jobs and passed builds, oldest first
 * @param failures failed builds for which nobody has been blamed yet
 * @param verdicts how recent approvals ended, oldest first
 * @param cycle the work since the queue last drained
 * @param paused who paused the queue and why
 * @param pausePriority the lowest priority that still lands during that pause
 * @param frozen the freeze that has been announced
 * @param outage what keeps jobs from being done
 * @param rules the rules that its jobs and results belong to; null in a queue stored by 0.1
 * @param checks null unless the target has named checks
 */
public record QueueState(
    String target,
    String epoch,
    int serial,
    List<QueueEntry> entries,
    @JsonProperty("flights") List<ActiveJob> jobs,
    List<BuildFailure> failures,
    List<Verdict> verdicts,
    TrunkState trunk,
    @JsonProperty("history") BuildStats stats,
    @JsonProperty("shift") DrainCycle cycle,
    @Nullable String paused,
    @Nullable Integer pausePriority,
    @Nullable Closure frozen,
    @Nullable QueueOutage outage,
    @Nullable RulesDigest rules,
    @Nullable CheckState checks) {

  /** Rejects stored JSON that lacks a field, so that it counts as unreadable. */
  public QueueState {
    Stream.of(target, epoch, entries, jobs, failures, verdicts, trunk, stats, cycle)
        .forEach(field -> Objects.requireNonNull(field, "a field is missing"));
  }

  /** A queue that has seen nothing; {@code epoch} is short, random and alphanumeric. */
  public static QueueState empty(String target, String epoch) {
    return new QueueState(
        target,
        epoch,
        0,
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        TrunkState.UNKNOWN,
        BuildStats.NONE,
        DrainCycle.IDLE,
        null,
        null,
        null,
        null,
        null,
        null);
  }
}

package io.tarmac4j.router.queue.state;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * When a job was sent, and which mergers took it.
 *
 * @param sentAt null while it is yet to be sent
 * @param mergers the mergers that started it; the broker redelivers it when one dies
 * @param missingSince since when no merger has listed it in a heartbeat, though one should have
 * @param losses how often this work was lost before
 * @param staging its run in an outside CI, if it has one
 */
public record Assignment(
    @Nullable Instant sentAt,
    @Nullable Instant startedAt,
    List<String> mergers,
    @Nullable Instant missingSince,
    int losses,
    @Nullable Staging staging) {
  public static Assignment due(int losses) {
    return new Assignment(null, null, List.of(), null, losses, null);
  }

  public Assignment sent(Instant now) {
    return new Assignment(now, null, List.of(), null, losses, null);
  }

  public Assignment started(String merger, Instant now) {
    var all = Stream.concat(mergers.stream(), Stream.of(merger)).toList();
    return new Assignment(sentAt, now, all, null, losses, staging);
  }

  public Assignment missing(@Nullable Instant since) {
    return new Assignment(sentAt, startedAt, mergers, since, losses, staging);
  }

  public Assignment lost() {
    return new Assignment(sentAt, startedAt, mergers, missingSince, losses + 1, staging);
  }

  Assignment with(Staging next) {
    return new Assignment(sentAt, startedAt, mergers, missingSince, losses, next);
  }

  public @Nullable String merger() {
    return mergers.isEmpty() ? null : mergers.get(mergers.size() - 1);
  }
}

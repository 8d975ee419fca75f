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
 */
public record Assignment(
    @Nullable Instant sentAt,
    @Nullable Instant startedAt,
    List<String> mergers,
    @Nullable Instant missingSince,
    int losses) {

  public static Assignment due(int losses) {
    return new Assignment(null, null, List.of(), null, losses);
  }

  public Assignment sent(Instant now) {
    return new Assignment(now, null, List.of(), null, losses);
  }

  public Assignment started(String merger, Instant now) {
    var all = Stream.concat(mergers.stream(), Stream.of(merger)).toList();
    return new Assignment(sentAt, now, all, null, losses);
  }

  public Assignment missing(@Nullable Instant since) {
    return new Assignment(sentAt, startedAt, mergers, since, losses);
  }

  public Assignment lost() {
    return new Assignment(sentAt, startedAt, mergers, missingSince, losses + 1);
  }

  public @Nullable String merger() {
    return mergers.isEmpty() ? null : mergers.get(mergers.size() - 1);
  }
}

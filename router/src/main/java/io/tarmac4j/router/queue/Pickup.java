package io.tarmac4j.router.queue;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How far a job has got.
 *
 * @param sentAt null while it is yet to be sent
 * @param mergers those that picked it up; the broker hands it on when one dies
 * @param missingSince since when no merger has had it, though one should
 * @param losses how often this work was lost before
 */
public record Pickup(
    @Nullable Instant sentAt,
    @Nullable Instant startedAt,
    List<String> mergers,
    @Nullable Instant missingSince,
    int losses) {

  static Pickup due(int losses) {
    return new Pickup(null, null, List.of(), null, losses);
  }

  Pickup sent(Instant now) {
    return new Pickup(now, null, List.of(), null, losses);
  }

  Pickup started(String merger, Instant now) {
    var all = Stream.concat(mergers.stream(), Stream.of(merger)).toList();
    return new Pickup(sentAt, now, all, null, losses);
  }

  Pickup missing(@Nullable Instant since) {
    return new Pickup(sentAt, startedAt, mergers, since, losses);
  }

  Pickup lost() {
    return new Pickup(sentAt, startedAt, mergers, missingSince, losses + 1);
  }

  @Nullable String merger() {
    return mergers.isEmpty() ? null : mergers.get(mergers.size() - 1);
  }
}

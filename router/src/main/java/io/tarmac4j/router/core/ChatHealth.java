package io.tarmac4j.router.core;

import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Report.ChatStatus;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** What the notifiers last said of their chat networks. */
public final class ChatHealth {
  private record Heard(ChatStatus status, Instant at) {}

  private final Map<String, Heard> latest = new ConcurrentHashMap<>();
  private final InstantSource clock;

  ChatHealth(InstantSource clock) {
    this.clock = clock;
  }

  void hear(ChatStatus status) {
    forgetSilent();
    latest.put(status.merger() + " " + status.network(), new Heard(status, clock.instant()));
  }

  /** Why the target's news cannot be told. A notifier that stands by for another is no trouble. */
  public Optional<String> trouble(Target target) {
    forgetSilent();
    var speakers = new TreeMap<String, ChatStatus>();
    latest.values().stream()
        .sorted(
            Comparator.comparing((Heard it) -> it.status().connected()).thenComparing(Heard::at))
        .forEach(heard -> speakers.put(heard.status().network(), heard.status()));
    return speakers.values().stream()
        .flatMap(
            it ->
                Stream.ofNullable(it.troubles().get(target.name()))
                    .map(w -> it.network() + ": " + w))
        .reduce((first, second) -> first + "; " + second);
  }

  private void forgetSilent() {
    Instant oldest = clock.instant().minus(ChatStatus.INTERVAL.multipliedBy(4));
    latest.values().removeIf(heard -> heard.at().isBefore(oldest));
  }
}

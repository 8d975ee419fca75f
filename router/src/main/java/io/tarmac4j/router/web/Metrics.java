package io.tarmac4j.router.web;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.dispatch.Listeners;
import io.tarmac4j.router.intake.Poller;
import io.tarmac4j.router.queue.view.Audience;
import io.tarmac4j.router.queue.view.QueueSummary;
import io.tarmac4j.router.status.StatusCache;
import io.tarmac4j.router.store.EventLog;
import java.time.Duration;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The figures for Prometheus. Counts and times are of what this router has handled. */
final class Metrics {
  private static final List<Event.Type> VERDICTS =
      List.of(Event.Type.LANDED, Event.Type.REJECTED, Event.Type.SKIPPED, Event.Type.CANCELLED);
  private static final Duration[] BUCKETS =
      IntStream.of(10, 60, 300, 900, 1800, 3600, 4 * 3600, 24 * 3600)
          .mapToObj(Duration::ofSeconds)
          .toArray(Duration[]::new);

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final StatusCache board;
  private final Poller poller;

  Metrics(
      List<Target> targets,
      StatusCache board,
      Poller poller,
      Listeners listeners,
      LongSupplier deadLetters) {
    this.board = board;
    this.poller = poller;
    targets.forEach(this::watch);
    gauge("dead.letters", "Messages in the dead-letter queue", Tags.empty(), deadLetters);
    gauge("mergers", "Mergers connected", Tags.empty(), () -> board.mergers().size());
    LongSupplier slots = () -> board.mergers().stream().mapToInt(Report.Heartbeat::slots).sum();
    gauge("merger.slots", "Builds that the mergers can run at once", Tags.empty(), slots);
    listeners.onEvent(this::count);
    listeners.onFinished(this::time);
  }

  WebResponse scrape() {
    return WebResponse.of(200, "text/plain; version=0.0.4; charset=utf-8", registry.scrape());
  }

  private void watch(Target target) {
    Tags tags = Tags.of("target", target.name());
    Supplier<QueueSummary> queue = () -> board.summary(target, Audience.TRUSTED);
    gauge("queue.depth", "Proposals queued", tags, () -> queue.get().view().entries().size());
    gauge("builds.running", "Jobs in flight", tags, () -> queue.get().view().builds().size());
    gauge("paused", "1 while paused", tags, () -> queue.get().view().paused() == null ? 0 : 1);
    LongSupplier trouble = () -> board.trouble(target, queue.get()).isPresent() ? 1 : 0;
    gauge("trouble", "1 while polls fail or the queue is held up", tags, trouble);
    LongSupplier age = () -> queue.get().longestWait(board.now()).toSeconds();
    gauge("queue.oldest.age.seconds", "How long the oldest proposal has been queued", tags, age);
    FunctionCounter.builder("tarmac.polls", poller, polls -> (double) polls.count(target))
        .description("Polls of the forge")
        .tags(tags)
        .register(registry);
    // From zero, or Prometheus would miss each first verdict.
    VERDICTS.forEach(type -> verdicts(target.name(), type));
    waits(target.name());
    builds(target.name());
  }

  private void gauge(String name, String help, Tags tags, LongSupplier value) {
    Gauge.builder("tarmac." + name, value::getAsLong)
        .description(help)
        .tags(tags)
        .register(registry);
  }

  private void count(Event event) {
    if (VERDICTS.contains(event.type())) {
      verdicts(event.target(), event.type()).increment();
    }
    EventLog.waited(event).ifPresent(waits(event.target())::record);
  }

  private void time(Report.Finished report) {
    if (report.outcome() instanceof Outcome.Passed || report.outcome() instanceof Outcome.Failed) {
      builds(report.target()).record(Duration.ofMillis(report.millis()));
    }
  }

  private Counter verdicts(String target, Event.Type type) {
    return Counter.builder("tarmac.verdicts")
        .description("Proposals landed, rejected, skipped and cancelled")
        .tags("target", target, "verdict", type.toString())
        .register(registry);
  }

  private Timer waits(String target) {
    return timer("wait", "From approval to landing or rejection", target);
  }

  private Timer builds(String target) {
    return timer("build", "Builds that passed or failed", target);
  }

  private Timer timer(String name, String help, String target) {
    return Timer.builder("tarmac." + name)
        .description(help)
        .tag("target", target)
        .serviceLevelObjectives(BUCKETS)
        .register(registry);
  }
}

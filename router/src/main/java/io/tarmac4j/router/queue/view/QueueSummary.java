package io.tarmac4j.router.queue.view;

import io.tarmac4j.model.Change;
import io.tarmac4j.router.queue.state.Verdict;
import io.tarmac4j.router.queue.view.QueueView.Entry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A queue as one audience sees it, indexed for quick look-ups. */
public final class QueueSummary {
  private final QueueView view;
  private final Map<String, Integer> places = new HashMap<>();
  private final List<Entry> waiting = new ArrayList<>();
  private final List<Entry> held = new ArrayList<>();
  private final Optional<Duration> estimate;

  public QueueSummary(QueueView view) {
    this.view = view;
    int place = 0;
    for (Entry entry : view.entries()) {
      Change change = entry.candidate().change();
      places.put(change.proposal(), ++place);
      places.putIfAbsent(entry.candidate().branch(), place);
      if (change.url() != null) {
        places.put(change.url(), place);
      }
      if (!entry.building()) {
        (entry.held() && !sharesObstacle(entry) ? held : waiting).add(entry);
      }
    }
    estimate =
        view.entries().stream()
            .map(Entry::estimate)
            .filter(Objects::nonNull)
            .max(Duration::compareTo);
  }

  /** Whether it waits for a pause or fault of the whole queue, which the status says only once. */
  public boolean sharesObstacle(Entry entry) {
    return Stream.of(view.paused(), view.trouble())
        .anyMatch(obstacle -> obstacle != null && entry.why().endsWith(obstacle));
  }

  public QueueView view() {
    return view;
  }

  /** The place, from 1, of the proposal with this id, branch or URL; 0 if it is not queued. */
  public int position(String name) {
    return places.getOrDefault(name, 0);
  }

  public Optional<Entry> entry(String name) {
    int position = position(name);
    return position == 0 ? Optional.empty() : Optional.of(view.entries().get(position - 1));
  }

  /** The latest verdict on the proposal with this id or URL. */
  public Optional<Verdict> verdict(String name) {
    return view.verdicts().stream()
        .filter(v -> name.equals(v.change().proposal()) || name.equals(v.change().url()))
        .findFirst();
  }

  /** The job with this id, if it is in flight. */
  public Optional<QueueView.Build> build(String job) {
    return view.builds().stream().filter(build -> build.job().equals(job)).findFirst();
  }

  /** A try build of the proposal with this id. */
  public Optional<QueueView.Build> tryBuild(String id) {
    return view.builds().stream()
        .filter(build -> build.kind().equals("try") && build.proposals().contains(id))
        .findFirst();
  }

  /** Those that wait for their turn, or for the whole queue. */
  public List<Entry> waiting() {
    return waiting;
  }

  /** Those that wait for something of their own, the starved among them. */
  public List<Entry> held() {
    return held;
  }

  /** How long the oldest proposal has been queued; zero if there is none. */
  public Duration longestWait(Instant now) {
    var oldest = view.entries().stream().map(Entry::queuedAt).min(Instant::compareTo);
    return Duration.between(oldest.orElse(now), now);
  }

  /** How long until all that can land has landed, if known. */
  public Optional<Duration> estimate() {
    return estimate;
  }

  public boolean isIdle() {
    return view.entries().isEmpty() && view.builds().isEmpty();
  }
}

package io.tarmac4j.router.status;

import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.queue.state.Verdict;
import io.tarmac4j.router.queue.view.Audience;
import io.tarmac4j.router.queue.view.QueueSummary;
import io.tarmac4j.router.queue.view.QueueView.Build;
import io.tarmac4j.router.queue.view.QueueView.Entry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Answers {@code status} in at most four lines. */
public record StatusText(StatusCache board, Function<Target, Audience> audience, Instant now) {
  private static final int LINES = 4;

  public StatusText(StatusCache board, Function<Target, Audience> audience) {
    this(board, audience, board.now());
  }

  public String of(List<Target> targets) {
    return text(targets.size() == 1 ? lines(targets.get(0)) : overview(targets));
  }

  /** What is known of a proposal in any of the targets. */
  public Optional<String> of(List<Target> targets, String proposal) {
    return of(targets, proposal, target -> Optional.empty());
  }

  /** The same, where {@code waits} may say why it is approved but not in a target's queue. */
  public Optional<String> of(
      List<Target> targets, String proposal, Function<Target, Optional<String>> waits) {
    List<String> lines = new ArrayList<>();
    for (Target target : targets) {
      QueueSummary summary = board.summary(target, audience.apply(target));
      String prefix = targets.size() == 1 ? "" : target.name() + ": ";
      summary
          .entry(proposal)
          .map(entry -> queued(summary, entry))
          .or(() -> waits.apply(target))
          .or(() -> summary.verdict(proposal).map(this::judged))
          .ifPresent(line -> lines.add(prefix + line));
      summary.tryBuild(proposal).ifPresent(build -> lines.add(prefix + doing(build)));
      if (summary.entry(proposal).filter(entry -> !summary.sharesObstacle(entry)).isPresent()) {
        obstacles(target, summary).ifPresent(lines::add);
      }
    }
    return lines.isEmpty() ? Optional.empty() : Optional.of(text(lines));
  }

  private static String text(List<String> lines) {
    return lines.stream().limit(LINES).map(Formats::line).collect(Collectors.joining("\n"));
  }

  private List<String> lines(Target target) {
    QueueSummary summary = board.summary(target, audience.apply(target));
    List<Build> builds = summary.view().builds();
    String activity =
        builds.isEmpty()
            ? (summary.isIdle() ? "idle, nothing is queued" : "nothing is building")
            : builds.stream().limit(3).map(this::doing).collect(Collectors.joining("; "))
                + (builds.size() > 3 ? "; and " + (builds.size() - 3) + " more" : "");
    return Stream.of(
            Optional.of(target.name() + ": " + activity),
            waiting(summary),
            held(summary),
            obstacles(target, summary))
        .flatMap(Optional::stream)
        .toList();
  }

  private String doing(Build build) {
    String what =
        build.proposals().isEmpty() ? "a private proposal" : Formats.some(build.proposals(), 3);
    String doing =
        switch (build.kind()) {
          case "land" -> "landing " + what;
          case "try" -> "trying " + what;
          case "trunk" -> "verifying trunk";
          default -> "building " + what;
        };
    String stacked =
        build.beneath().isEmpty() ? "" : " on top of " + Formats.some(build.beneath(), 2);
    if (build.startedAt() != null) {
      return doing + stacked + " for " + Formats.since(build.startedAt(), now);
    }
    return doing + stacked + (build.kind().equals("land") ? "" : " once a merger is free");
  }

  private static Optional<String> waiting(QueueSummary summary) {
    int count = summary.waiting().size();
    Optional<String> estimate = summary.estimate().map(left -> "done " + Formats.soon(left));
    if (count == 0) {
      return estimate.map(done -> "nothing else waits its turn; " + done);
    }
    String names = Formats.some(summary.waiting().stream().map(StatusText::id), 5, count);
    return Optional.of(count + " waiting: " + names + estimate.map(done -> "; " + done).orElse(""));
  }

  private static Optional<String> held(QueueSummary summary) {
    List<String> parts = new ArrayList<>();
    List<Entry> held = summary.held();
    held.stream().limit(2).forEach(entry -> parts.add(id(entry) + " is held: " + entry.why()));
    if (held.size() > 2) {
      parts.add((held.size() - 2) + " more held");
    }
    return parts.stream().reduce((first, second) -> first + "; " + second);
  }

  private Optional<String> obstacles(Target target, QueueSummary summary) {
    return Stream.of(
            Optional.ofNullable(summary.view().paused()),
            board.trouble(target, summary),
            board.chatTrouble(target))
        .flatMap(Optional::stream)
        .reduce((first, second) -> first + "; " + second);
  }

  private List<String> overview(List<Target> targets) {
    List<String> troubled = new ArrayList<>();
    List<String> busy = new ArrayList<>();
    for (Target target : targets) {
      QueueSummary summary = board.summary(target, audience.apply(target));
      Optional<String> obstacles = obstacles(target, summary);
      if (obstacles.isPresent() || !summary.isIdle()) {
        String line =
            Stream.of(
                    summary.view().builds().stream().findFirst().map(this::doing),
                    Optional.of(summary.view().entries().size() + " queued"),
                    summary.estimate().map(left -> "done " + Formats.soon(left)),
                    obstacles)
                .flatMap(Optional::stream)
                .collect(Collectors.joining("; ", target.name() + ": ", ""));
        (obstacles.isPresent() ? troubled : busy).add(line);
      }
    }
    List<String> lines = new ArrayList<>(troubled);
    lines.addAll(busy);
    int idle = targets.size() - lines.size();
    if (lines.isEmpty()) {
      return List.of("all " + targets.size() + " targets are idle");
    } else if (idle == 0 && lines.size() <= LINES) {
      return lines;
    }
    int unlisted = Math.max(0, lines.size() - (LINES - 1));
    lines.add(
        lines.size() - unlisted,
        (unlisted > 0 ? unlisted + " more busy, " : "") + Formats.count(idle, "target") + " idle");
    return lines;
  }

  private String queued(QueueSummary summary, Entry entry) {
    return "%s at %s is number %d of %d, queued %s ago: %s%s"
        .formatted(
            id(entry),
            Formats.commit(entry.candidate().change().revision()),
            summary.position(id(entry)),
            summary.view().entries().size(),
            Formats.since(entry.queuedAt(), now),
            entry.why(),
            entry.estimate() == null ? "" : "; lands " + Formats.soon(entry.estimate()));
  }

  private String judged(Verdict verdict) {
    return "%s %s %s ago%s"
        .formatted(
            verdict.change().proposal(),
            verdict.type() == Event.Type.LANDED ? "landed" : "was " + verdict.type(),
            Formats.since(verdict.time(), now),
            detail(verdict));
  }

  private static String id(Entry entry) {
    return entry.candidate().change().proposal();
  }

  /** Some summaries begin with the verdict's own word, as in "cancelled by ada". */
  private static String detail(Verdict verdict) {
    String summary = verdict.summary();
    if (summary.startsWith(verdict.type() + " ")) {
      return summary.substring(verdict.type().toString().length());
    }
    return summary.isEmpty() ? "" : ": " + summary;
  }
}

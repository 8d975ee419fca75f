package io.tarmac4j.router.queue.view;

import io.tarmac4j.router.queue.state.QueueOutage;
import io.tarmac4j.router.queue.state.Verdict;
import io.tarmac4j.router.queue.view.QueueView.Build;
import io.tarmac4j.router.queue.view.QueueView.Entry;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes private proposals out of a view, and their names out of what is said of the others. */
public final class Redaction {
  private final Set<String> ids = new HashSet<>();
  private final Pattern mention;
  private final @Nullable String privateTrouble;

  private Redaction(QueueView view) {
    Set<String> names = new HashSet<>();
    for (Entry entry : view.entries()) {
      if (entry.candidate().isPrivate()) {
        ids.add(entry.candidate().change().proposal());
        names.add(entry.candidate().branch());
      }
    }
    view.verdicts().stream()
        .filter(Verdict::isPrivate)
        .forEach(v -> ids.add(v.change().proposal()));
    names.addAll(ids);
    String any =
        names.stream()
            .sorted(Comparator.reverseOrder())
            .map(Pattern::quote)
            .collect(Collectors.joining("|"));
    mention = Pattern.compile("(?<![\\w-])(?:" + any + ")(?![\\w-])");
    privateTrouble = view.privateTrouble() ? view.trouble() : null;
  }

  public static QueueView of(QueueView view) {
    return new Redaction(view).apply(view);
  }

  private QueueView apply(QueueView view) {
    return new QueueView(
        view.target(),
        view.paused(),
        view.trouble() == null ? null : mask(view.trouble()),
        view.outage(),
        false,
        view.drained(),
        view.builds().stream().map(this::apply).toList(),
        view.entries().stream().filter(e -> !e.candidate().isPrivate()).map(this::apply).toList(),
        view.verdicts().stream().filter(verdict -> !verdict.isPrivate()).map(this::apply).toList(),
        view.typicalBuild(),
        view.flakyTests().stream().filter(test -> !test.isPrivate()).toList());
  }

  private Build apply(Build build) {
    // A tried proposal need not be queued, so its name may not be among those known to be private.
    boolean hidden = build.isPrivate() && build.kind().equals("try");
    return new Build(
        build.job(),
        build.kind(),
        hidden ? List.of() : visible(build.proposals()),
        visible(build.beneath()),
        build.isPrivate(),
        build.merger(),
        build.startedAt(),
        build.isPrivate() ? null : build.stagedCommit(),
        build.isPrivate() ? List.of() : build.checks());
  }

  private Entry apply(Entry e) {
    String why = mask(e.why());
    return new Entry(
        e.candidate(), e.priority(), e.queuedAt(), e.building(), e.held(), why, e.estimate());
  }

  private Verdict apply(Verdict v) {
    return new Verdict(
        v.change(), v.isPrivate(), v.type(), mask(v.summary()), v.time(), v.binding());
  }

  private List<String> visible(List<String> proposals) {
    return proposals.stream().filter(id -> !ids.contains(id)).toList();
  }

  private String mask(String text) {
    String told =
        privateTrouble == null ? text : text.replace(privateTrouble, QueueOutage.PUBLIC_REASON);
    return ids.isEmpty() ? told : mention.matcher(told).replaceAll("[private]");
  }
}

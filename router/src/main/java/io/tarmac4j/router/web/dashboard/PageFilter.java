package io.tarmac4j.router.web.dashboard;

import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.queue.state.Candidate;
import io.tarmac4j.router.queue.view.QueueView;
import io.tarmac4j.router.status.StatusJson;
import io.tarmac4j.router.store.PreviewStore;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Words that a row must all contain, in any letter case, to be shown. */
public record PageFilter(String text) {
  public boolean isEmpty() {
    return text.isBlank();
  }

  boolean matches(String target, QueueView.Entry entry) {
    Candidate it = entry.candidate();
    return matches(
        target,
        it.change().proposal(),
        it.branch(),
        it.title(),
        it.proposer(),
        entry.why(),
        StatusJson.state(entry));
  }

  boolean matches(Event event, String title) {
    String author = event.landing() == null ? null : event.landing().author().name();
    return matches(
        event.target(),
        event.proposal(),
        TargetPanel.outcome(event),
        TargetPanel.headline(event),
        event.requester(),
        event.author(),
        title,
        author);
  }

  boolean matches(String target, PreviewStore.Row row) {
    Proposal it = row.proposal();
    return matches(
        target,
        it.id(),
        it.source().branch(),
        TargetPanel.title(it),
        it.proposer(),
        it.status().toString(),
        row.conflicting() ? "conflicts" : "");
  }

  boolean matches(@Nullable String... fields) {
    if (isEmpty()) {
      return true;
    }
    String row =
        Stream.of(fields)
            .filter(Objects::nonNull)
            .collect(Collectors.joining(" "))
            .toLowerCase(Locale.ROOT);
    return Stream.of(text.toLowerCase(Locale.ROOT).split("\\s+")).allMatch(row::contains);
  }
}

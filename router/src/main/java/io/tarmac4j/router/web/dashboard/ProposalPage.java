package io.tarmac4j.router.web.dashboard;

import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.queue.view.Audience;
import io.tarmac4j.router.queue.view.QueueSummary;
import io.tarmac4j.router.queue.view.QueueView;
import io.tarmac4j.router.status.StatusJson;
import io.tarmac4j.router.store.PreviewStore;
import io.tarmac4j.router.store.Store;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One proposal.
 *
 * @param position its place in the queue; 0 if it is not queued
 * @param waitsFor what keeps an approved pull request out of the queue
 * @param details null if the forge did not answer
 * @param events its latest events, newest first
 */
public record ProposalPage(
    String target,
    String id,
    boolean isPrivate,
    QueueView.@Nullable Entry entry,
    int position,
    @Nullable String waitsFor,
    ForgeDetails.@Nullable Details details,
    PreviewStore.@Nullable Row preview,
    List<Event> events,
    List<BuildLine> builds) {
  private static final int MOST = 100;

  /** Empty unless the router has met the proposal, so that guessed names cost the forge nothing. */
  static Optional<ProposalPage> load(Dashboard site, Target target, String id, Audience audience) {
    Store store = site.store();
    String name = target.name();
    QueueSummary whole = site.board().summary(target, Audience.TRUSTED);
    Optional<QueueView.Entry> entry =
        whole.entry(id).filter(it -> it.candidate().change().proposal().equals(id));
    Optional<PreviewStore.Row> preview = store.previews().find(name, id);
    List<Event> events = store.history().about(name, id, MOST);
    List<BuildLine> builds =
        store.builds().holding(name, id, audience == Audience.TRUSTED, MOST).stream()
            .map(row -> BuildLine.of(row, whole.build(row.job())))
            .toList();
    boolean isPrivate =
        entry.filter(it -> it.candidate().isPrivate()).isPresent()
            || preview.filter(it -> it.proposal().isPrivate()).isPresent()
            || whole.tryBuild(id).filter(QueueView.Build::isPrivate).isPresent()
            || events.stream().limit(1).anyMatch(Event::isPrivate);
    boolean known =
        entry.isPresent() || preview.isPresent() || !events.isEmpty() || !builds.isEmpty();
    if (!known || !audience.sees(isPrivate)) {
      return Optional.empty();
    }
    var details = site.forgeDetails().of(target, id, site.board().now());
    QueueSummary shown = site.board().summary(target, audience);
    var page =
        new ProposalPage(
            name,
            id,
            isPrivate || details.filter(it -> it.proposal().isPrivate()).isPresent(),
            entry.isEmpty() ? null : shown.entry(id).orElse(null),
            entry.isEmpty() ? 0 : shown.position(id),
            entry.isPresent() ? null : site.forgeDetails().whyWaiting(target, id).orElse(null),
            details.orElse(null),
            preview.orElse(null),
            events.stream().filter(event -> audience.sees(event.isPrivate())).toList(),
            builds);
    return Optional.of(page).filter(it -> audience.sees(it.isPrivate()));
  }

  /** The proposal as the forge last showed it. */
  public Optional<Proposal> proposal() {
    return details != null
        ? Optional.of(details.proposal())
        : Optional.ofNullable(preview).map(PreviewStore.Row::proposal);
  }

  public String title() {
    return entry != null
        ? entry.candidate().title()
        : proposal().map(TargetPanel::title).orElse("");
  }

  /** Where it stands with the queue, in a word or two. */
  public String state() {
    return entry != null
        ? StatusJson.state(entry)
        : waitsFor != null
            ? "waiting"
            : events.stream().findFirst().map(TargetPanel::outcome).orElse("not queued");
  }

  public boolean canCancel() {
    return entry != null
        || waitsFor != null
        || builds.stream()
            .anyMatch(it -> it.isActive() && it.row().contents().kind().equals("try"));
  }

  /** Whether the queue has ended or skipped its last approval without landing it. */
  public boolean canRetry() {
    var failures = Set.of(Event.Type.REJECTED, Event.Type.CANCELLED, Event.Type.SKIPPED);
    return (entry == null || !entry.building())
        && events.stream()
            .filter(
                event -> event.type() != Event.Type.TRIED && event.type() != Event.Type.CONFLICTED)
            .limit(1)
            .anyMatch(event -> failures.contains(event.type()));
  }

  /** Its builds and events together, newest first. */
  public List<Moment> timeline() {
    return Stream.concat(
            builds.stream().map(build -> new Moment(build.row().time(), null, build)),
            events.stream().map(event -> new Moment(event.time(), event, null)))
        .sorted(Comparator.comparing((Moment it) -> -it.time().toEpochMilli()))
        .toList();
  }

  /** An event, or the sending of a build. */
  public record Moment(Instant time, @Nullable Event event, @Nullable BuildLine build) {}
}

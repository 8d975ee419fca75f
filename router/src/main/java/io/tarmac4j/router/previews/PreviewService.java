package io.tarmac4j.router.previews;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Preview;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.dispatch.Listeners;
import io.tarmac4j.router.dispatch.MergerRegistry;
import io.tarmac4j.router.dispatch.QueueDispatcher;
import io.tarmac4j.router.queue.state.Verdict;
import io.tarmac4j.router.store.Database;
import io.tarmac4j.router.store.Durability;
import io.tarmac4j.router.store.PreviewStore;
import io.tarmac4j.router.store.PreviewStore.Pending;
import io.tarmac4j.router.store.PreviewStore.Row;
import io.tarmac4j.router.store.Store;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jdbi.v3.core.Handle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks mergers for previews, keeps them, and notices when a proposal begins to conflict. */
public final class PreviewService {
  private static final Logger LOG = LoggerFactory.getLogger(PreviewService.class);
  private static final String JOB = "previews-";
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private final Store store;
  private final Database database;
  private final PreviewStore previews;
  private final QueueDispatcher queues;
  private final MergerRegistry mergers;
  private final Listeners listeners;
  private final BiConsumer<Target, List<Proposal>> targetMoved;

  /** Targets that may have moved since the job in flight looked at them. */
  private final Set<String> refreshPending = ConcurrentHashMap.newKeySet();

  /** {@code targetMoved} is given the proposals whose diff on the forge is out of date. */
  public PreviewService(
      Store store,
      QueueDispatcher queues,
      MergerRegistry mergers,
      Listeners listeners,
      BiConsumer<Target, List<Proposal>> targetMoved) {
    this.store = store;
    this.database = store.database();
    this.previews = store.previews();
    this.queues = queues;
    this.mergers = mergers;
    this.listeners = listeners;
    this.targetMoved = targetMoved;
  }

  public static boolean owns(String job) {
    return job.startsWith(JOB);
  }

  /** The job that would bring a target's previews up to date. */
  public Job.Previews job(Target target) {
    Map<String, String> known = new HashMap<>();
    for (Row row : previews.all(target.name())) {
      known.put(row.proposal().id(), row.preview().sourceTip() + " " + row.preview().targetTip());
    }
    return new Job.Previews(JOB + UUID.randomUUID(), target.name(), known);
  }

  /** Sends that job now or, if one is in flight, once that is answered. */
  public void refresh(Target target) {
    if (target.get(Keys.PREVIEWS)) {
      alone(target, () -> sendUnlessPending(target));
    }
  }

  private void sendUnlessPending(Target target) {
    MergerRegistry.Snapshot snapshot = mergers.snapshot();
    if (previews.pending(target.name()).filter(job -> !isLost(job, snapshot)).isPresent()) {
      refreshPending.add(target.name());
      return;
    }
    refreshPending.remove(target.name());
    Job.Previews job = job(target);
    database.update(
        Durability.LAZY,
        transaction -> {
          previews.setPending(transaction, target.name(), new Pending(job.id(), snapshot.now()));
          store.outbox().add(transaction, job);
        });
    store.outbox().signal();
  }

  private static boolean isLost(Pending pending, MergerRegistry.Snapshot snapshot) {
    return pending.sent().plus(PATIENCE).isBefore(snapshot.now())
        && !snapshot.connected().isEmpty()
        && snapshot.connected().stream()
            .noneMatch(merger -> merger.running().contains(pending.job()));
  }

  /** Stores a merger's result, unless a later job has been sent since. */
  public void finish(Target target, Report.Finished report) {
    if (previews.pending(target.name()).filter(p -> p.job().equals(report.job())).isEmpty()) {
      return;
    }
    if (report.outcome() instanceof Outcome.Previewed previewed) {
      targetMoved.accept(target, record(target, previewed));
    } else {
      LOG.debug("No previews of {} this time: {}", target, report.outcome());
    }
    database.update(
        Durability.LAZY, transaction -> previews.clearPending(transaction, target.name()));
    if (refreshPending.contains(target.name())) {
      refresh(target);
    }
  }

  /**
   * Stores new previews, drops those of closed proposals, and returns the proposals that began or
   * ceased to conflict because their target moved.
   */
  public List<Proposal> record(Target target, Outcome.Previewed outcome) {
    List<Event> notices = new ArrayList<>();
    List<Proposal> outdated = new ArrayList<>();
    var unlanded = new Outcome.Previewed(outcome.previews(), unlanded(target, outcome.open()));
    alone(target, () -> compare(target, unlanded, notices, outdated));
    store.outbox().signal();
    notices.forEach(listeners::happened);
    listeners.changed();
    return outdated;
  }

  /** The forge shows a landed proposal as open until the notifier marks it Merged. */
  private List<Proposal> unlanded(Target target, List<Proposal> open) {
    List<Change> landed =
        queues.view(target).verdicts().stream()
            .filter(verdict -> verdict.type() == Event.Type.LANDED)
            .map(Verdict::change)
            .toList();
    return open.stream().filter(p -> landed.stream().noneMatch(p.change()::sameApproval)).toList();
  }

  private void compare(
      Target target, Outcome.Previewed outcome, List<Event> notices, List<Proposal> outdated) {
    String name = target.name();
    Map<String, Row> old = new HashMap<>();
    previews.all(name).forEach(row -> old.put(row.proposal().id(), row));
    Map<String, Preview> fresh = new HashMap<>();
    outcome.previews().forEach(preview -> fresh.put(preview.proposal(), preview));
    List<Consumer<Handle>> writes = new ArrayList<>();
    for (Proposal proposal : outcome.open()) {
      Row before = old.remove(proposal.id());
      Preview preview = fresh.get(proposal.id());
      if (preview != null) {
        boolean conflicted = before != null && before.conflicting();
        boolean conflicts = preview.problem() == null ? !preview.conflicts().isEmpty() : conflicted;
        Row row = new Row(proposal, preview.withoutDiff(), conflicts);
        writes.add(transaction -> previews.put(transaction, name, row, preview.diff()));
        if (conflicts && !conflicted && target.get(Keys.CONFLICT_NOTICES)) {
          notices.add(ConflictNotice.of(target, proposal, preview, mergers.snapshot().now()));
        }
        // A new diff hides reviewers' inline comments, so it must have something to show. The
        // forge renews the diff by itself when the source moves.
        if (before != null
            && conflicts != conflicted
            && !before.preview().targetTip().equals(preview.targetTip())) {
          outdated.add(proposal);
        }
      } else if (before != null && !before.proposal().equals(proposal)) {
        Row row = new Row(proposal, before.preview(), before.conflicting());
        writes.add(transaction -> previews.update(transaction, name, row));
      }
    }
    old.keySet().forEach(id -> writes.add(transaction -> previews.remove(transaction, name, id)));
    for (Event notice : notices) {
      writes.add(transaction -> store.outbox().add(transaction, notice));
      writes.add(transaction -> store.history().add(transaction, notice));
    }
    database.update(
        notices.isEmpty() ? Durability.LAZY : Durability.SYNCED,
        transaction -> writes.forEach(write -> write.accept(transaction)));
  }

  private void alone(Target target, Runnable work) {
    database.exclusively(
        "previews " + target.name(),
        () -> {
          work.run();
          return true;
        });
  }
}

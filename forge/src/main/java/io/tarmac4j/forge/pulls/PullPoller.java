package io.tarmac4j.forge.pulls;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.ForgePoll;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.concurrent.Caches;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Goes through the open requests, reading only those that are approved or have changed. */
final class PullPoller {
  private static final Logger LOG = LoggerFactory.getLogger(PullPoller.class);

  /**
   * How late a poll that saves reads may notice a change of checks or rules. A merger is never
   * late.
   */
  private static final Duration REUSE = Duration.ofMinutes(5);

  /** A queued request as a poll read it, at this time of the forge's. */
  private record Reading(Instant time, Proposal proposal, BotRecord.Grant grant) {
    void addTo(ForgePoll found) {
      found.approved().add(proposal);
      Optional.ofNullable(grant.priority())
          .ifPresent(it -> found.priorities().put(proposal.id(), it));
      Optional.ofNullable(grant.alone()).ifPresent(it -> found.alone().add(proposal.id()));
    }
  }

  private final PullContext context;
  private final PullReader reader;
  private final Map<Long, Reading> queued = Caches.recent();
  private volatile Instant polled = Instant.EPOCH;

  PullPoller(PullContext context, PullReader reader) {
    this.context = context;
    this.reader = reader;
  }

  /**
   * The open proposals, as a poll within {@code maxAge} found them. It writes nothing on the forge.
   */
  List<Proposal> open(Duration maxAge) {
    boolean recent = Duration.between(polled, Instant.now()).abs().compareTo(maxAge) < 0;
    if (!recent) {
      reader.index.refresh();
    }
    var protection = protectionOnce();
    var proposals = new ArrayList<Proposal>();
    for (PullIndex.Row row : reader.index.rows()) {
      Proposal proposal = row.proposal();
      if (row.unread() && !(recent && proposal != null)) {
        PullState state =
            row.request().isOpen()
                ? reader.readListed(row.request(), protection).orElse(null)
                : null;
        reader.index.read(row, state, null);
        proposal = state == null ? null : state.proposal();
      }
      if (proposal != null && proposal.status().isOpen()) {
        proposals.add(proposal);
      }
    }
    return proposals;
  }

  synchronized ForgePoll poll() {
    Instant now = reader.index.refresh();
    var protection = protectionOnce();
    var found =
        new ForgePoll(new ArrayList<>(), new HashMap<>(), new HashSet<>(), new ArrayList<>());
    List<PullIndex.Row> due = reader.index.rows().stream().filter(PullIndex.Row::unserved).toList();
    var refusals = new ArrayList<ForgeException>();
    try {
      for (PullIndex.Row row : due) {
        synchronized (reader.lock(row.request().number())) {
          serveUnlessRefused(row, now, protection, found).ifPresent(refusals::add);
        }
      }
    } finally {
      reader.index.save();
    }
    refusals.removeIf(it -> it.kind() != ForgeException.Kind.CREDENTIALS);
    if (!due.isEmpty() && refusals.size() == due.size()) {
      throw refusals.get(0);
    }
    polled = Instant.now();
    return found;
  }

  /** A merger reads the rules again before it pushes. */
  private Function<String, Protection> protectionOnce() {
    var read = new HashMap<String, Protection>();
    return branch -> read.computeIfAbsent(branch, context.api()::protection);
  }

  /** A request that takes no comments, a locked one for example, must not hold up the others. */
  private Optional<ForgeException> serveUnlessRefused(
      PullIndex.Row row, Instant now, Function<String, Protection> protection, ForgePoll found) {
    Reading last = queued.get(row.request().number());
    if (last != null
        && context.api().mustSaveReads()
        && !row.listedAt().isAfter(last.time())
        && now.isBefore(last.time().plus(REUSE))) {
      last.addTo(found);
      return Optional.empty();
    }
    queued.remove(row.request().number());
    try {
      reader.index.read(row, serve(row.request(), now, protection, found), now);
      return Optional.empty();
    } catch (ForgeException e) {
      if (e.kind() == ForgeException.Kind.TRANSIENT) {
        throw e;
      }
      LOG.warn("{}: leaving {} alone: {}", context.target(), row.request().url(), e.getMessage());
      // It keeps its place in the queue. A merger reads it again before it builds or pushes.
      Optional.ofNullable(row.proposal())
          .filter(it -> it.status() == Status.APPROVED && row.request().isOpen())
          .ifPresent(found.approved()::add);
      return Optional.of(e);
    }
  }

  private @Nullable PullState serve(
      PullRequest listed, Instant now, Function<String, Protection> protection, ForgePoll found) {
    PullState state = reader.readListed(listed, protection).orElse(null);
    if (state == null) {
      return null;
    }
    if (state.history().hasOwnCommand() && state.approvals().standing().isEmpty()) {
      LOG.warn("{}: {}: {}", context.target(), listed.url(), PullState.OWN_COMMAND);
    }
    var responder = new PullResponder(state);
    if (responder.respond()) {
      state = reader.readListed(state.history().shown, protection).orElse(null);
    }
    found.commands().addAll(responder.forQueue());
    if (state == null) {
      return null;
    }
    // An approval that came in between is queued once the next poll has recorded it.
    Optional<ApprovalState.Given> recorded =
        state.approvals().standing().filter(it -> it.posted() != null);
    if (state.status() == Status.APPROVED && recorded.isPresent()) {
      var reading = new Reading(now, state.proposal(), recorded.get().grant());
      reading.addTo(found);
      queued.put(listed.number(), reading);
    }
    try {
      new StatusPoster(context).show(state);
    } catch (ForgeException e) {
      LOG.warn(
          "{}: cannot set the status of {}: {}", context.target(), listed.url(), e.getMessage());
    }
    return state;
  }
}

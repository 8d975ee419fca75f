package io.tarmac4j.forge.pulls;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.ForgePoll;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Goes through the open requests, reading only those that are approved or have changed. */
record PullPoller(PullContext context, PullReader reader) {
  private static final Logger LOG = LoggerFactory.getLogger(PullPoller.class);

  /** The open proposals. It writes nothing on the forge. */
  List<Proposal> open() {
    reader.index.refresh();
    var protection = protectionOnce();
    var proposals = new ArrayList<Proposal>();
    for (PullIndex.Row row : reader.index.rows()) {
      Proposal proposal = row.proposal();
      if (row.unread()) {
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
    try {
      for (PullIndex.Row row : reader.index.rows()) {
        if (row.unserved()) {
          synchronized (reader.lock(row.request().number())) {
            serveUnlessRefused(row, now, protection, found);
          }
        }
      }
    } finally {
      reader.index.save();
    }
    return found;
  }

  /** A merger reads the rules again before it pushes. */
  private Function<String, Protection> protectionOnce() {
    var read = new HashMap<String, Protection>();
    return branch -> read.computeIfAbsent(branch, context.api()::protection);
  }

  /** A request that takes no comments, a locked one for example, must not hold up the others. */
  private void serveUnlessRefused(
      PullIndex.Row row, Instant now, Function<String, Protection> protection, ForgePoll found) {
    try {
      reader.index.read(row, serve(row.request(), protection, found), now);
    } catch (ForgeException e) {
      if (e.kind() != ForgeException.Kind.PERMANENT) {
        throw e;
      }
      LOG.warn("{}: leaving {} alone: {}", context.target(), row.request().url(), e.getMessage());
    }
  }

  private @Nullable PullState serve(
      PullRequest listed, Function<String, Protection> protection, ForgePoll found) {
    PullState state = reader.readListed(listed, protection).orElse(null);
    if (state == null) {
      return null;
    }
    var responder = new PullResponder(state);
    if (responder.respond()) {
      state = reader.readListed(listed, protection).orElse(null);
    }
    found.commands().addAll(responder.forQueue());
    if (state == null) {
      return null;
    }
    // An approval that came in between is queued once the next poll has recorded it.
    Optional<ApprovalState.Given> recorded =
        state.approvals().standing().filter(it -> it.posted() != null);
    if (state.status() == Status.APPROVED && recorded.isPresent()) {
      Proposal proposal = state.proposal();
      found.approved().add(proposal);
      recorded
          .map(it -> it.grant().priority())
          .ifPresent(it -> found.priorities().put(proposal.id(), it));
      recorded.map(it -> it.grant().alone()).ifPresent(it -> found.alone().add(proposal.id()));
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

package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.router.planner.Stacks;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.BuildFailure;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a queue makes of the end of a job. */
record ResultRules(QueueTransaction queue) {
  /** So many jobs in a row may find trunk moved before the queue backs off. */
  private static final int STALE_IN_A_ROW = 10;

  void finished(Input.Finished result) {
    var outcome = result.outcome();
    var flight =
        queue.flight(result.job()).filter(it -> !it.is(ActiveJob.Kind.PASSED)).orElse(null);
    if (flight != null && flight.is(ActiveJob.Kind.TRY)) {
      new TryBuilds(queue).finished(flight, outcome);
    } else if (flight == null) {
      if (outcome instanceof Outcome.Landed landed) {
        new LandingRules(queue).found(landed.landings(), result.job());
      }
    } else if (outcome instanceof Outcome.Outage outage) {
      new OutageRules(queue).met(flight, outage.reason());
    } else if (outcome instanceof Outcome.Stale stale && wasOvertaken(flight)) {
      overtaken(flight, stale.failure());
    } else if (outcome instanceof Outcome.Stale stale) {
      stale(flight, stale.reason());
    } else if (outcome instanceof Outcome.Stopped || outcome instanceof Outcome.Previewed) {
      queue.flights.remove(flight);
      if (flight.is(ActiveJob.Kind.LAND)) {
        queue.flights.add(flight.again(queue.nextId()));
      }
    } else {
      queue.outage = null;
      queue.shift = queue.shift.warning(false);
      queue.update(flight.tickets(), entry -> entry.without(Mark.LOSSES, Mark.UNREACHABLE));
      answered(flight, outcome, result.took());
    }
  }

  private void answered(ActiveJob flight, Outcome outcome, Duration took) {
    if (outcome instanceof Outcome.Passed passed && flight.is(ActiveJob.Kind.BUILD)) {
      queue.history = queue.history.took(took);
      passed(flight, passed.stack());
      return;
    }
    queue.flights.remove(flight);
    if (flight.is(ActiveJob.Kind.TRUNK)) {
      new TrunkHealth(queue).verified(flight, outcome);
    } else if (outcome instanceof Outcome.Landed landed) {
      new LandingRules(queue).answered(flight, landed.landings());
    } else if (outcome instanceof Outcome.Failed failed) {
      failed(flight, failed.stack(), failed.finding(), false);
    } else if (outcome instanceof Outcome.Skipped skipped) {
      failed(flight, skipped.stack(), skipped.finding(), true);
    } else if (outcome instanceof Outcome.Refused refused) {
      member(flight, refused.proposal()).ifPresent(entry -> refused(flight, entry, refused));
    } else if (outcome instanceof Outcome.Withdrawn withdrawn) {
      member(flight, withdrawn.proposal())
          .ifPresent(entry -> new VerdictRules(queue).withdraw(entry, withdrawn.reason()));
    } else if (outcome instanceof Outcome.Declined declined) {
      declined(flight, declined.finding());
    }
  }

  private void passed(ActiveJob flight, Stack stack) {
    new TrunkHealth(queue).saw(stack.trunkTree());
    queue.update(
        flight.tickets(),
        entry -> entry.plus(Mark.CLEARED).without(Mark.ALONE, Mark.OVERTAKEN).waiting(null, null));
    queue.failures.removeIf(failure -> flight.tickets().containsAll(failure.tickets()));
    if (flight.current()) {
      queue.replace(flight, flight.passedWith(stack.tree()));
    } else {
      queue.flights.remove(flight);
    }
  }

  private void failed(ActiveJob flight, Stack stack, Finding finding, boolean skip) {
    new TrunkHealth(queue).saw(stack.trunkTree());
    var layers = stack.layers();
    var merged = layers.stream().map(Stack.Layer::proposal).toList();
    var tickets =
        flight.tickets().stream().filter(t -> merged.contains(queue.entry(t).proposal())).toList();
    boolean onTrunk = layers.size() <= 1;
    if (layers.isEmpty() && skip) {
      // A hook stopped the build before any merge, so any of its entries may be the cause.
      tickets = flight.tickets();
    }
    if (tickets.isEmpty()) {
      return;
    }
    setAsidePassedOver(flight, tickets);
    boolean lastIsOnTop =
        layers.isEmpty()
            || queue
                .entry(tickets.get(tickets.size() - 1))
                .proposal()
                .equals(merged.get(merged.size() - 1));
    var failure =
        new BuildFailure(flight.job(), tickets, true, under(stack), onTrunk, skip, finding);
    boolean counts = flight.footing() != ActiveJob.Footing.OUTDATED || (skip && onTrunk);
    new BlameRules(queue).note(failure.holding(tickets, counts && lastIsOnTop));
  }

  /** Trunk holds those that a build passed over, which only a job of their own will report. */
  private void setAsidePassedOver(ActiveJob flight, List<Integer> merged) {
    var landing = queue.landing();
    for (int ticket : flight.tickets()) {
      if (!merged.contains(ticket) && !landing.contains(ticket)) {
        queue.pullOut(ticket);
        queue.put(queue.entry(ticket).plus(Mark.ALONE).waiting("trunk seems to hold it", null));
      }
    }
  }

  private void refused(ActiveJob flight, QueueEntry entry, Outcome.Refused refused) {
    var finding = refused.finding();
    if (!refused.beneath().isEmpty()) {
      // The view shows this note to anyone who may see the entry, so it names no other proposal.
      queue.pullOut(entry.ticket());
      queue.put(
          entry.plus(Mark.ALONE).waiting("clashes with a proposal that has not landed", null));
    } else if (refused.skip()) {
      new VerdictRules(queue).skip(entry, finding.summary()).job(flight.job());
    } else {
      new VerdictRules(queue).reject(entry, finding, flight.job());
    }
  }

  private void declined(ActiveJob flight, Finding finding) {
    queue.update(flight.tickets(), entry -> entry.plus(Mark.ISOLATED));
    if (flight.tickets().size() == 1) {
      var entry = queue.entry(flight.tickets().get(0));
      new VerdictRules(queue).skipAndTellOnce(entry, finding, Mark.TOLD_OF_DECLINE, flight.job());
    } else {
      flight.tickets().forEach(queue::pullOut);
      queue.update(
          flight.tickets(), entry -> entry.waiting("was in a push that the remote declined", null));
    }
  }

  /** Whether a push of the queue's own has moved trunk from under a build. */
  private boolean wasOvertaken(ActiveJob flight) {
    return flight.is(ActiveJob.Kind.BUILD)
        && !(flight.current() && Stacks.startsWith(flight.tickets(), queue.landing()));
  }

  /** A failure on a tree that has passed and landed is the build's own; any other is a hint. */
  private void overtaken(ActiveJob flight, Outcome.@Nullable Failed failure) {
    queue.flights.remove(flight);
    if (failure != null) {
      boolean own = queue.trunk.green().contains(under(failure.stack()));
      var judged = own ? flight : flight.atBest(ActiveJob.Footing.OUTDATED);
      failed(judged, failure.stack(), failure.finding(), false);
    }
  }

  /** The tree that the last change was merged into. */
  private static String under(Stack stack) {
    var layers = stack.layers();
    return layers.size() <= 1 ? stack.trunkTree() : layers.get(layers.size() - 2).tree();
  }

  private void stale(ActiveJob flight, String reason) {
    queue.flights.remove(flight);
    queue.failures.replaceAll(BuildFailure::outdated);
    if (flight.is(ActiveJob.Kind.LAND)) {
      queue.ground(ActiveJob::isBuild);
    }
    queue.shift = queue.shift.staleOnceMore();
    if (queue.shift.stale() >= STALE_IN_A_ROW) {
      new OutageRules(queue)
          .backOff(
              "trunk keeps moving: " + reason, false, queue.shift.stale() - STALE_IN_A_ROW + 1);
    }
  }

  /** The entry that a result names. One that is being pushed is left to the push's own result. */
  private Optional<QueueEntry> member(ActiveJob flight, String proposal) {
    return queue
        .entry(proposal)
        .filter(entry -> flight.tickets().contains(entry.ticket()))
        .filter(entry -> !queue.landing().contains(entry.ticket()));
  }
}

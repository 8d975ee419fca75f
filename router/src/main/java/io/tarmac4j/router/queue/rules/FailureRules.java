package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.BuildFailure;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Records builds that failed and proposals that a merger or the remote refused. */
record FailureRules(QueueTransaction queue) {

  void failed(ActiveJob flight, Stack stack, Finding finding, boolean skip) {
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

  void refused(ActiveJob flight, QueueEntry entry, Outcome.Refused refused) {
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

  void declined(ActiveJob flight, Finding finding) {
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

  /** A failure on a tree that has passed and landed is the build's own; any other is a hint. */
  void overtaken(ActiveJob flight, Outcome.@Nullable Failed failure) {
    queue.flights.remove(flight);
    if (failure != null) {
      boolean own = queue.trunk.green().contains(under(failure.stack()));
      var judged = own ? flight : flight.atBest(ActiveJob.Footing.OUTDATED);
      failed(judged, failure.stack(), failure.finding(), false);
    }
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

  /** The tree that the last change was merged into. */
  private static String under(Stack stack) {
    var layers = stack.layers();
    return layers.size() <= 1 ? stack.trunkTree() : layers.get(layers.size() - 2).tree();
  }
}

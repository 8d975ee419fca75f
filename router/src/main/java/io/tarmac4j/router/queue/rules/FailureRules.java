package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.router.planner.Stacks;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.BuildFailure;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Records builds that failed and proposals that a merger or the remote refused. */
record FailureRules(QueueTransaction queue) {

  void failed(ActiveJob job, Stack stack, Finding finding, boolean skip) {
    new TrunkHealth(queue).buildStartedFrom(stack.trunkTree());
    var layers = stack.layers();
    var merged = layers.stream().map(Stack.Layer::proposal).toList();
    var tickets =
        job.tickets().stream().filter(t -> merged.contains(queue.entry(t).proposal())).toList();
    boolean onTrunk =
        layers.size() <= 1 || (job.check() != null && under(stack).equals(TrunkHealth.base(stack)));
    if (layers.isEmpty() && skip) {
      // A hook stopped the build before any merge, so any of its entries may be the cause.
      tickets = job.tickets();
    }
    if (tickets.isEmpty()) {
      return;
    }
    setAsideAlreadyLanded(job, tickets);
    tickets = new Lanes(queue).members(tickets, job.check());
    if (tickets.isEmpty()) {
      return;
    }
    var last = queue.entry(tickets.get(tickets.size() - 1)).proposal();
    boolean lastIsOnTop = layers.isEmpty() || last.equals(merged.get(merged.size() - 1));
    var failure =
        new BuildFailure(
            job.id(), tickets, true, under(stack), onTrunk, skip, finding, job.check());
    boolean counts = job.validity() != ActiveJob.Validity.OUTDATED || (skip && onTrunk);
    new BlameRules(queue).record(failure.withTickets(tickets, counts && lastIsOnTop));
  }

  void refused(ActiveJob job, QueueEntry entry, Outcome.Refused refused) {
    var finding = refused.finding();
    if (!refused.beneath().isEmpty()) {
      // The view shows this note to anyone who may see the entry, so it names no other proposal.
      queue.put(
          entry.plus(Mark.ALONE).waiting("clashes with a proposal that has not landed", null));
      cancelSameConflict(job, entry.ticket());
    } else if (refused.skip()) {
      new VerdictRules(queue).skip(entry, finding.summary()).finding(finding).job(job.id());
    } else {
      new VerdictRules(queue).reject(entry, finding, job.id());
    }
  }

  /**
   * Cancels the builds that merge the entry onto all that it has just clashed with. Its other
   * builds may still land, unless each check has its own: a lane takes no entry that waits to be
   * alone.
   */
  private void cancelSameConflict(ActiveJob refused, int ticket) {
    if (new Lanes(queue).areSeparate()) {
      queue.discardBuildsOf(ticket);
      return;
    }
    var clashing = refused.tickets().subList(0, refused.tickets().indexOf(ticket) + 1);
    queue.cancelJobs(
        it -> it.is(ActiveJob.Kind.BUILD) && Stacks.startsWith(it.tickets(), clashing));
  }

  void declined(ActiveJob job, Finding finding) {
    queue.update(job.tickets(), entry -> entry.plus(Mark.ISOLATED));
    if (job.tickets().size() == 1) {
      var entry = queue.entry(job.tickets().get(0));
      new VerdictRules(queue).skipAndCommentOnce(entry, finding, Mark.TOLD_OF_DECLINE, job.id());
    } else {
      job.tickets().forEach(queue::discardBuildsOf);
      queue.update(
          job.tickets(), entry -> entry.waiting("was in a push that the remote declined", null));
    }
  }

  /**
   * Handles a build made stale by the bot's own push. Its failure counts only if its base has
   * landed.
   */
  void overtaken(ActiveJob job, Outcome.@Nullable Failed failure) {
    queue.jobs.remove(job);
    if (failure != null && new Lanes(queue).learn(job, failure.stack())) {
      boolean own = queue.trunk.green().contains(under(failure.stack()));
      var judged = own ? job : job.downgradedTo(ActiveJob.Validity.OUTDATED);
      failed(judged, failure.stack(), failure.finding(), false);
    }
  }

  /**
   * The merger left out entries that trunk already has. Build each alone, to report it as landed.
   */
  private void setAsideAlreadyLanded(ActiveJob job, List<Integer> merged) {
    var landing = queue.landing();
    for (int ticket : job.tickets()) {
      if (!merged.contains(ticket) && !landing.contains(ticket)) {
        queue.discardBuildsOf(ticket);
        queue.put(queue.entry(ticket).plus(Mark.ALONE).waiting("trunk seems to hold it", null));
      }
    }
  }

  /** The tree that the last change was merged into; for one check's build, its input id. */
  private static String under(Stack stack) {
    var report = stack.checks();
    if (report != null && report.inputs().size() > 1) {
      return report.inputs().get(report.inputs().size() - 2);
    }
    var layers = stack.layers();
    return layers.size() <= 1 ? stack.trunkTree() : layers.get(layers.size() - 2).tree();
  }
}

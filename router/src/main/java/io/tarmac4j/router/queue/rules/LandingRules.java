package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.planner.Stacks;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.DrainCycle;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import io.tarmac4j.router.queue.state.Verdict;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Chooses the next build to push, and records landings. */
record LandingRules(QueueTransaction queue) {

  /** Pushes the largest passed build that would not invalidate an older build. */
  void pushNext() {
    if (queue.job(ActiveJob.Kind.LAND).isPresent()) {
      return;
    }
    var builds = queue.jobs.stream().filter(it -> it.isBuild() && it.current()).toList();
    builds.stream()
        .filter(build -> build.is(ActiveJob.Kind.PASSED))
        .filter(
            build ->
                builds.subList(0, builds.indexOf(build)).stream().allMatch(it -> agree(it, build)))
        .max(Comparator.comparingInt(build -> build.tickets().size()))
        .ifPresent(
            build -> {
              queue.jobs.remove(build);
              queue.jobs.add(build.toLanding(queue.nextId()));
              queue.cancelJobs(
                  other -> other.isBuild() && Stacks.startsWith(build.tickets(), other.tickets()));
            });
  }

  /** Drops an unsent landing that contains a cancelled entry, and completes the cancellation. */
  void honourCancellations() {
    queue.cancelJobs(
        job ->
            job.is(ActiveJob.Kind.LAND)
                && !job.isSent()
                && job.tickets().stream().anyMatch(t -> queue.entry(t).cancelledBy() != null));
    var landing = queue.landing();
    for (var entry : List.copyOf(queue.entries.values())) {
      var requester = entry.cancelledBy();
      if (requester != null && !landing.contains(entry.ticket())) {
        new VerdictRules(queue).cancel(entry, requester);
      }
    }
  }

  void finished(ActiveJob job, List<Landing> landings) {
    var tree = job.tree();
    if (tree != null) {
      trunkMoved(job.tickets());
      new TrunkHealth(queue).passes(tree);
      new CiRules(queue).pushed(landings);
    }
    recordLandings(landings, job.id());
  }

  /** Records changes that are in trunk, even if the job that reports them was cancelled. */
  void recordLandings(List<Landing> landings, String jobId) {
    for (var reported : landings) {
      var change = reported.change();
      var entry =
          queue
              .entry(change.proposal())
              .filter(it -> Objects.equals(it.change().revision(), change.revision()))
              .orElse(null);
      var verdict =
          queue.verdicts.stream().filter(it -> it.change().sameApproval(change)).findAny();
      if (verdict.filter(Verdict::landed).isPresent()) {
        continue;
      }
      var landing = wasAnnounced(change) ? reported.notByBot() : reported;
      // Treat a proposal that is no longer known as private.
      boolean isPrivate =
          entry != null
              ? entry.candidate().isPrivate()
              : verdict.map(Verdict::isPrivate).orElse(true);
      var summary =
          entry != null && entry.has(Mark.RERUNS)
              ? "flaky: it failed, then passed on a rerun"
              : null;
      var judged = entry != null ? entry.change() : change;
      queue
          .announce(Event.Type.LANDED)
          .about(judged, isPrivate)
          .landing(landing)
          .summary(summary)
          .job(jobId);
      var where = "as " + landing.commit().substring(0, Math.min(7, landing.commit().length()));
      var told = "landed " + where + (summary == null ? "" : "; " + summary);
      for (var approval : List.of(change, judged)) {
        new VerdictRules(queue)
            .remember(new Verdict(approval, isPrivate, Event.Type.LANDED, told, queue.now, true));
      }
      count(landing);
      if (entry != null) {
        leave(entry);
      }
    }
  }

  /** A landed commit that is approved again is marked Merged again, but not announced twice. */
  private boolean wasAnnounced(Change change) {
    return queue.verdicts.stream().anyMatch(it -> it.landed(change.proposal(), change.revision()));
  }

  private void count(Landing landing) {
    if (!landing.byBot()) {
      queue.cycle = queue.cycle.withVerdict();
      return;
    }
    queue.stats = queue.stats.landed();
    queue.cycle = queue.cycle.landing();
    if (queue.policy.stop().afterOneLanding()) {
      queue.cycle = queue.cycle.at(DrainCycle.Stage.LANDED_ONE);
    }
  }

  private void leave(QueueEntry landed) {
    queue.entries.remove(landed.ticket());
    queue.updateAll(
        entry -> {
          boolean outranked =
              entry.priority() < landed.priority() && entry.ticket() < landed.ticket();
          var known =
              entry.withCandidate(entry.candidate().withMergedPrerequisite(landed.proposal()));
          return outranked ? known.plus(Mark.OUTRANKED) : known;
        });
    queue.jobs.replaceAll(it -> it.withTickets(without(it.tickets(), landed)));
    queue.cancelJobs(it -> it.tickets().isEmpty() && (it.isBuild() || it.is(ActiveJob.Kind.LAND)));
    queue.failures.replaceAll(
        it ->
            it.withTickets(
                without(it.tickets(), landed),
                it.current() && it.tickets().get(it.tickets().size() - 1) != landed.ticket()));
    queue.failures.removeIf(failure -> failure.tickets().isEmpty());
  }

  /** Marks the builds and failures that do not contain what has just landed as outdated. */
  private void trunkMoved(List<Integer> landed) {
    var order = new QueueOrder(queue).tickets();
    var overtaken = order.stream().takeWhile(ticket -> !landed.contains(ticket)).toList();
    queue.update(overtaken, entry -> entry.plus(Mark.OVERTAKEN));
    queue.jobs.replaceAll(it -> it.downgradedTo(validity(it.tickets(), landed, overtaken)));
    queue.cancelJobs(
        it -> !it.current() && (it.is(ActiveJob.Kind.PASSED) || it.is(ActiveJob.Kind.TRUNK)));
    queue.failures.replaceAll(
        it ->
            validity(it.tickets(), landed, overtaken) == ActiveJob.Validity.OUTDATED
                ? it.outdated()
                : it);
  }

  private static ActiveJob.Validity validity(
      List<Integer> tickets, List<Integer> landed, List<Integer> overtaken) {
    if (Stacks.startsWith(tickets, landed)) {
      return ActiveJob.Validity.CURRENT;
    }
    // Building one by one would have run this same build first, so its failure still counts.
    boolean fair = tickets.size() == 1 && overtaken.containsAll(tickets);
    return fair ? ActiveJob.Validity.OVERTAKEN : ActiveJob.Validity.OUTDATED;
  }

  private static boolean agree(ActiveJob one, ActiveJob other) {
    return Stacks.startsWith(one.tickets(), other.tickets())
        || Stacks.startsWith(other.tickets(), one.tickets());
  }

  private static List<Integer> without(List<Integer> tickets, QueueEntry gone) {
    return tickets.stream().filter(ticket -> ticket != gone.ticket()).toList();
  }
}

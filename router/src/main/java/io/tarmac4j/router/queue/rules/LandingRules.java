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

/** Which passed build is pushed next, and what follows once trunk holds a change. */
record LandingRules(QueueTransaction queue) {

  /** Pushes the largest passed build that cuts in on no older one. */
  void pushNext() {
    if (queue.flight(ActiveJob.Kind.LAND).isPresent()) {
      return;
    }
    var builds = queue.flights.stream().filter(it -> it.isBuild() && it.current()).toList();
    builds.stream()
        .filter(build -> build.is(ActiveJob.Kind.PASSED))
        .filter(
            build ->
                builds.stream()
                    .takeWhile(older -> !older.equals(build))
                    .allMatch(older -> agree(older, build)))
        .max(Comparator.comparingInt(build -> build.tickets().size()))
        .ifPresent(
            build -> {
              queue.flights.remove(build);
              queue.flights.add(build.toLanding(queue.nextId()));
              queue.ground(
                  other -> other.isBuild() && Stacks.startsWith(build.tickets(), other.tickets()));
            });
  }

  /** Gives up a push that is not out, once someone has cancelled a part of it. */
  void honourCancellations() {
    queue.ground(
        flight ->
            flight.is(ActiveJob.Kind.LAND)
                && !flight.isOut()
                && flight.tickets().stream().anyMatch(t -> queue.entry(t).cancelledBy() != null));
    var landing = queue.landing();
    for (var entry : List.copyOf(queue.entries.values())) {
      var requester = entry.cancelledBy();
      if (requester != null && !landing.contains(entry.ticket())) {
        new VerdictRules(queue).cancel(entry, requester);
      }
    }
  }

  void answered(ActiveJob flight, List<Landing> landings) {
    var tree = flight.tree();
    if (tree != null) {
      trunkMoved(flight.tickets());
      new TrunkHealth(queue).passes(tree);
    }
    found(landings, flight.job());
  }

  /** Trunk holds these. That is so whichever job says it, and however late. */
  void found(List<Landing> landings, String job) {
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
      var landing = wasAnnounced(change) ? unannounced(reported) : reported;
      // Of a proposal that is no longer known, assume the worst.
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
          .job(job);
      var where = "as " + landing.commit().substring(0, Math.min(7, landing.commit().length()));
      for (var approval : List.of(change, judged)) {
        new VerdictRules(queue)
            .remember(
                new Verdict(
                    approval,
                    isPrivate,
                    Event.Type.LANDED,
                    summary == null ? "landed " + where : "landed " + where + "; " + summary,
                    queue.now,
                    true));
      }
      count(landing);
      if (entry != null) {
        leave(entry);
      }
    }
  }

  /** Approving a landed commit again calls for another Merged, but for no second announcement. */
  private boolean wasAnnounced(Change change) {
    return queue.verdicts.stream().anyMatch(it -> it.landed(change.proposal(), change.revision()));
  }

  private static Landing unannounced(Landing it) {
    return new Landing(
        it.change(),
        it.commit(),
        false,
        it.branch(),
        it.author(),
        it.message(),
        it.files(),
        it.fileCount(),
        it.directoryCount(),
        it.bugs());
  }

  private void count(Landing landing) {
    if (!landing.byBot()) {
      queue.shift = queue.shift.judging();
      return;
    }
    queue.history = queue.history.landed();
    queue.shift = queue.shift.landing();
    if (queue.policy.stop().afterOneLanding()) {
      queue.shift = queue.shift.at(DrainCycle.Stage.LANDED_ONE);
    }
  }

  private void leave(QueueEntry landed) {
    queue.entries.remove(landed.ticket());
    queue.updateAll(
        entry -> {
          boolean outranked =
              entry.priority() < landed.priority() && entry.ticket() < landed.ticket();
          var known = entry.seenAs(PrerequisiteRules.knowing(entry.candidate(), landed.proposal()));
          return outranked ? known.plus(Mark.OUTRANKED) : known;
        });
    queue.flights.replaceAll(it -> it.holding(without(it.tickets(), landed)));
    queue.ground(it -> it.tickets().isEmpty() && (it.isBuild() || it.is(ActiveJob.Kind.LAND)));
    queue.failures.replaceAll(
        it ->
            it.holding(
                without(it.tickets(), landed),
                it.current() && it.tickets().get(it.tickets().size() - 1) != landed.ticket()));
    queue.failures.removeIf(failure -> failure.tickets().isEmpty());
  }

  /** Builds and failures that did not stack on what has landed are now only hints. */
  private void trunkMoved(List<Integer> landed) {
    var order = new QueueOrder(queue).tickets();
    var overtaken = order.stream().takeWhile(ticket -> !landed.contains(ticket)).toList();
    queue.update(overtaken, entry -> entry.plus(Mark.OVERTAKEN));
    queue.flights.replaceAll(it -> it.atBest(footing(it.tickets(), landed, overtaken)));
    queue.ground(
        it -> !it.current() && (it.is(ActiveJob.Kind.PASSED) || it.is(ActiveJob.Kind.TRUNK)));
    queue.failures.replaceAll(
        it ->
            footing(it.tickets(), landed, overtaken) == ActiveJob.Footing.OUTDATED
                ? it.outdated()
                : it);
  }

  private static ActiveJob.Footing footing(
      List<Integer> tickets, List<Integer> landed, List<Integer> overtaken) {
    if (Stacks.startsWith(tickets, landed)) {
      return ActiveJob.Footing.CURRENT;
    }
    // One by one, such an entry would have been judged before the landing, on this very build.
    boolean fair = tickets.size() == 1 && overtaken.containsAll(tickets);
    return fair ? ActiveJob.Footing.OVERTAKEN : ActiveJob.Footing.OUTDATED;
  }

  private static boolean agree(ActiveJob one, ActiveJob other) {
    return Stacks.startsWith(one.tickets(), other.tickets())
        || Stacks.startsWith(other.tickets(), one.tickets());
  }

  private static List<Integer> without(List<Integer> tickets, QueueEntry gone) {
    return tickets.stream().filter(ticket -> ticket != gone.ticket()).toList();
  }
}

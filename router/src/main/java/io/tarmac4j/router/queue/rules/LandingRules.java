package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Push;
import io.tarmac4j.router.planner.Stacks;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.DrainCycle;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import io.tarmac4j.router.queue.state.Verdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Chooses the next build to push, and records landings. */
record LandingRules(QueueTransaction queue) {

  /** Pushes the largest passed build that would not invalidate an older or more urgent build. */
  void pushNext(QueueOrder order) {
    if (queue.job(ActiveJob.Kind.LAND).isPresent() || queue.job(ActiveJob.Kind.PASSED).isEmpty()) {
      return;
    } else if (new Lanes(queue).areSeparate()) {
      new LanePush(queue, order).start();
      return;
    }
    var builds = queue.jobs.stream().filter(it -> it.isBuild() && it.current()).toList();
    builds.stream()
        .filter(build -> build.is(ActiveJob.Kind.PASSED))
        .filter(
            build -> builds.stream().allMatch(it -> agree(it, build) || !order.precedes(it, build)))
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
    new Setbacks(queue)
        .cancelJobs(
            job ->
                job.is(ActiveJob.Kind.LAND)
                    && !job.isSent()
                    && job.tickets().stream().anyMatch(t -> queue.entry(t).cancelledBy() != null),
            "a proposal in it was cancelled");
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
      var inputs = job.pass() == null ? null : job.pass().inputs();
      Objects.requireNonNullElse(inputs, List.of(tree)).forEach(new TrunkHealth(queue)::passes);
      new CiRules(queue).pushed(landings);
    }
    recordLandings(landings, job.id());
  }

  /** Records changes that are in trunk, even if the job that reports them was cancelled. */
  void recordLandings(List<Landing> landings, String jobId) {
    var announced = new ArrayList<Event.Builder>();
    var hidden = new ArrayList<Event.Builder>();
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
      var landing = wasAnnounced(reported) ? reported.notByBot() : reported;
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
      var event =
          (entry != null
                  ? queue.announce(Event.Type.LANDED, entry.candidate())
                  : queue.announce(Event.Type.LANDED))
              .about(judged, isPrivate)
              .landing(landing)
              .summary(summary)
              .job(jobId);
      if (landing.byBot()) {
        (isPrivate ? hidden : announced).add(event);
      }
      var told = "landed " + where(landing) + (summary == null ? "" : "; " + summary);
      for (var approval : List.of(change, judged)) {
        new VerdictRules(queue)
            .remember(new Verdict(approval, isPrivate, Event.Type.LANDED, told, queue.now, true));
      }
      count(landing);
      if (entry != null) {
        leave(entry);
      }
    }
    Push.number(announced);
    Push.number(hidden);
  }

  /**
   * A landed commit that is approved again is marked Merged again, but not announced twice. After a
   * revert it lands as another commit, which is announced.
   */
  private boolean wasAnnounced(Landing landing) {
    Change change = landing.change();
    return queue.verdicts.stream()
        .anyMatch(
            it ->
                it.landed(change.proposal(), change.revision())
                    && it.summary().contains(where(landing)));
  }

  private static String where(Landing landing) {
    return "as %.7s".formatted(landing.commit());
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
          if (outranked) {
            queue.notes.add(entry.proposal() + ": overtaken by a proposal of higher priority");
          }
          return outranked ? known.plus(Mark.OUTRANKED) : known;
        });
    queue.jobs.replaceAll(it -> it.withTickets(without(it.tickets(), landed)));
    queue.cancelJobs(
        it ->
            new Lanes(queue).members(it).isEmpty() && (it.isBuild() || it.is(ActiveJob.Kind.LAND)));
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
    var lanes = new Lanes(queue);
    var setbacks = new Setbacks(queue);
    var overtaken = new LinkedHashSet<Integer>();
    if (lanes.areSeparate()) {
      lanes.checksOf(landed).forEach(check -> overtaken.addAll(overtaken(order, landed, check)));
    } else {
      overtaken.addAll(overtaken(order, landed, null));
    }
    queue.update(List.copyOf(overtaken), entry -> entry.plus(Mark.OVERTAKEN));
    setbacks.overtakenBy(landed, order);
    queue.jobs.replaceAll(
        it ->
            lanes.isSurvey(it)
                ? it
                : it.downgradedTo(validity(lanes.members(it), it.check(), landed, order)));
    setbacks.cancelJobs(
        it -> !it.current() && (it.is(ActiveJob.Kind.PASSED) || it.is(ActiveJob.Kind.TRUNK)),
        Setbacks.TRUNK_MOVED);
    queue.failures.replaceAll(
        it ->
            validity(it.tickets(), it.check(), landed, order) == ActiveJob.Validity.OUTDATED
                ? it.outdated()
                : it);
  }

  /** The entries of a lane that were ahead of all that landed in it. */
  private List<Integer> overtaken(
      List<Integer> order, List<Integer> landed, @Nullable String check) {
    return new Lanes(queue)
        .members(order, check).stream().takeWhile(it -> !landed.contains(it)).toList();
  }

  private ActiveJob.Validity validity(
      List<Integer> tickets, @Nullable String check, List<Integer> landed, List<Integer> order) {
    if (new Lanes(queue).includes(tickets, landed, check)) {
      return ActiveJob.Validity.CURRENT;
    }
    // Building one by one would have run this same build first, so its failure still counts.
    boolean fair = tickets.size() == 1 && overtaken(order, landed, check).containsAll(tickets);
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

package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.messages.CheckReport;
import io.tarmac4j.model.messages.CheckRequest;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.router.planner.Stacks;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.CheckState;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Relates entries to named checks. A check's lane is the entries that touch its inputs. A job or a
 * failure with no check concerns every entry in it, so one command for everything is one lane.
 */
record Lanes(QueueTransaction queue) {
  /** The lane of entries that change no input. They still go through the gates and plugins. */
  private static final String NO_CHECK = "no check";

  /** Whether each check runs in a job of its own. */
  boolean areSeparate() {
    return queue.checks != null && queue.checks.separate();
  }

  /** Whether the job only merges its entries, to find the checks that they touch. */
  boolean isSurvey(ActiveJob job) {
    return areSeparate() && job.is(ActiveJob.Kind.BUILD) && job.check() == null;
  }

  List<Integer> members(ActiveJob job) {
    return members(job.tickets(), job.check());
  }

  List<Integer> members(List<Integer> tickets, @Nullable String check) {
    return check == null
        ? tickets
        : tickets.stream().filter(it -> checksOf(it).contains(check)).toList();
  }

  List<String> checksOf(int ticket) {
    return Objects.requireNonNullElse(queue.entry(ticket).checks(), List.of());
  }

  Set<String> checksOf(Collection<Integer> tickets) {
    var checks = new TreeSet<String>();
    tickets.forEach(ticket -> checks.addAll(checksOf(ticket)));
    return checks;
  }

  /** Whether no entry ahead of this one could still change the check's result. */
  boolean isFirst(int ticket, @Nullable String check, QueueOrder order) {
    for (var entry : order.ready()) {
      if (entry.ticket() == ticket) {
        return order.prerequisite(entry) == null;
      } else if (check == null || entry.checks() == null || entry.checks().contains(check)) {
        return false;
      }
    }
    return false;
  }

  /**
   * Whether a build of these entries has all that the push brings to the check. Order matters only
   * to a whole tree.
   */
  boolean includes(List<Integer> tickets, List<Integer> pushed, @Nullable String check) {
    return check == null
        ? Stacks.startsWith(tickets, pushed)
        : tickets.containsAll(members(pushed, check));
  }

  @Nullable CheckRequest request(ActiveJob job) {
    var check = job.check();
    if (job.is(ActiveJob.Kind.TRUNK)) {
      return check == null ? null : new CheckRequest(check, List.of());
    } else if (queue.checks == null || isSurvey(job)) {
      return new CheckRequest(null, List.of());
    }
    var passed = queue.checks.passed().stream();
    return new CheckRequest(
        check, passed.filter(id -> check == null || CheckReport.isInputOf(check, id)).toList());
  }

  /**
   * Takes in what a build found out about the checks. Returns false if that is all there is to its
   * result, as with a survey.
   */
  boolean learn(ActiveJob job, Stack stack) {
    var report = stack.checks();
    boolean partial = report != null && report.partial();
    var known = queue.checks;
    boolean changed =
        partial != areSeparate()
            || (partial
                && known != null
                && report != null
                && !known.rules().equals(report.rules()));
    if (changed) {
      forget("the checks have changed");
    }
    if (report == null) {
      queue.checks = null;
      return !changed;
    }
    queue.checks =
        new CheckState(report.rules(), partial, known == null ? List.of() : known.passed())
            .remembering(report.passed());
    if (partial) {
      queue.update(job.tickets(), entry -> widened(entry, report));
    }
    return !changed && !(partial && job.check() == null);
  }

  /**
   * Changes may touch together what none touches alone, and then only landing them singly helps.
   */
  void pushWasStale(ActiveJob push) {
    if (areSeparate() && push.tickets().size() > 1) {
      queue.update(
          push.tickets(),
          entry ->
              entry.has(Mark.STALE_PUSHES)
                  ? entry
                      .plus(Mark.ALONE)
                      .waiting("was twice in a push that its checks did not cover", null)
                  : entry.plus(Mark.STALE_PUSHES));
    }
  }

  /** Discards the plan for the old checks. A push is left to the merger, which knows the new. */
  void forget(String why) {
    new Setbacks(queue).cancelJobs(job -> job.isBuild() || job.is(ActiveJob.Kind.TRUNK), why);
    queue.failures.clear();
    queue.updateAll(entry -> entry.touching(null));
  }

  /** What a change touches can depend on what is beneath it, as when a file was renamed. */
  private static QueueEntry widened(QueueEntry entry, CheckReport report) {
    var names = new TreeSet<>(report.touched().getOrDefault(entry.proposal(), List.of()));
    names.addAll(Objects.requireNonNullElse(entry.checks(), List.of()));
    return entry.touching(names.isEmpty() ? List.of(NO_CHECK) : List.copyOf(names));
  }
}

package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.messages.PassedBuild;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.Mark;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Finds entries that can land together: each check that they touch has passed on just them. */
final class LanePush {
  /** The entries in order, and the passed build of each of their checks. */
  private record Group(List<Integer> tickets, List<ActiveJob> builds) {}

  private final QueueTransaction queue;
  private final QueueOrder order;
  private final Lanes lanes;
  private final LaneMap map;

  LanePush(QueueTransaction queue, QueueOrder order) {
    this.queue = queue;
    this.order = order;
    lanes = new Lanes(queue);
    map = new LaneMap(queue, order);
  }

  /**
   * Pushes the largest group with the earliest entry, unless a build that it would void comes
   * first.
   */
  void start() {
    var passed =
        queue.jobs.stream()
            .filter(it -> it.is(ActiveJob.Kind.PASSED) && it.check() != null)
            .toList();
    var expected = passed.stream().filter(this::leadsToTip).toList();
    var places = order.tickets();
    passed.stream()
        .flatMap(build -> around(build, expected).or(() -> around(build, passed)).stream())
        .filter(
            group ->
                group.tickets().size() == 1
                    || group.tickets().stream().noneMatch(it -> queue.entry(it).has(Mark.ISOLATED)))
        .filter(group -> group.builds().stream().noneMatch(this::mustWait))
        .min(
            Comparator.<Group>comparingInt(it -> places.indexOf(it.tickets().get(0)))
                .thenComparingInt(it -> -it.tickets().size()))
        .ifPresent(this::push);
  }

  /** The smallest group that has the build's entries. */
  private Optional<Group> around(ActiveJob build, List<ActiveJob> passed) {
    var tickets = new HashSet<>(build.tickets());
    while (tickets.stream().noneMatch(it -> lanes.checksOf(it).isEmpty())) {
      var chosen = new ArrayList<ActiveJob>();
      for (String check : lanes.checksOf(tickets)) {
        var needed = lanes.members(List.copyOf(tickets), check);
        var smallest =
            passed.stream()
                .filter(it -> check.equals(it.check()) && it.tickets().containsAll(needed))
                .min(Comparator.comparingInt(it -> it.tickets().size()));
        if (smallest.isEmpty()) {
          return Optional.empty();
        }
        chosen.add(smallest.get());
      }
      if (!tickets.addAll(chosen.stream().flatMap(it -> it.tickets().stream()).toList())) {
        return Optional.of(new Group(inMergeOrder(tickets, chosen), chosen));
      }
    }
    return Optional.empty();
  }

  /** The order of a build that has them all, which merged cleanly; otherwise the queue's. */
  private List<Integer> inMergeOrder(Set<Integer> tickets, List<ActiveJob> builds) {
    return builds.stream()
        .map(ActiveJob::tickets)
        .filter(it -> it.size() == tickets.size())
        .findFirst()
        .orElseGet(() -> order.tickets().stream().filter(tickets::contains).toList());
  }

  private boolean leadsToTip(ActiveJob build) {
    var lane = map.byCheck.get(build.check());
    return lane != null && lane.tip().containsAll(lanes.members(build));
  }

  /** Whether landing it would void a build that has precedence and may still land. */
  private boolean mustWait(ActiveJob build) {
    var lane = map.byCheck.get(build.check());
    var mine = lanes.members(build);
    return lane != null
        && lane.builds.stream()
            .filter(
                other -> other.current() && (other.is(ActiveJob.Kind.BUILD) || leadsToTip(other)))
            .filter(
                other ->
                    !mine.containsAll(lanes.members(other)) && !other.tickets().containsAll(mine))
            .anyMatch(other -> order.precedes(other, build));
  }

  private void push(Group group) {
    var inputs = new ArrayList<String>();
    var texts = new HashMap<String, String>();
    PassedBuild last = null;
    for (var build : group.builds()) {
      last = Objects.requireNonNull(build.pass());
      inputs.addAll(Objects.requireNonNullElse(last.inputs(), List.of()));
      // If the builds saw different texts, none matches at the push.
      last.texts()
          .forEach(
              (proposal, text) ->
                  texts.merge(proposal, text, (one, other) -> one.equals(other) ? one : ""));
    }
    var pass = Objects.requireNonNull(last);
    var all = new PassedBuild(pass.base(), pass.tree(), pass.rules(), texts, inputs);
    queue.cancelJobs(
        it -> it.isBuild() && group.tickets().containsAll(lanes.members(it)) && it.check() != null);
    queue.jobs.add(
        group
            .builds()
            .get(0)
            .withTickets(group.tickets())
            .passedWith(pass.tree(), all)
            .toLanding(queue.nextId()));
  }
}

package io.tarmac4j.forge.pulls;

import io.tarmac4j.forge.PrerequisiteTips;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Relates requests whose base is another request's branch. */
record PullStacks(PullContext context, PullIndex index) {
  /** The open requests from a branch of the target's repository, or else the one closed last. */
  List<PullRequest> from(String branch) {
    if (context.isATrunk(branch)) {
      return List.of();
    }
    List<PullRequest> open =
        index.openRequests().stream().filter(it -> it.comesFrom(branch)).toList();
    return open.isEmpty() ? context.api().lastClosedFrom(branch).stream().toList() : open;
  }

  /** Whether its base is trunk, or the branch of a request of which that is true. */
  boolean leadsToTrunk(PullRequest request) {
    return leadsToTrunk(request, new HashSet<>());
  }

  private boolean leadsToTrunk(PullRequest request, Set<Long> visited) {
    // A request that was closed before this one was opened only had a branch of the same name.
    return request.base().equals(context.trunk())
        || (visited.add(request.number())
            && from(request.base()).stream()
                .filter(it -> it.closedAt() == null || !it.closedAt().isBefore(request.createdAt()))
                .anyMatch(it -> leadsToTrunk(it, visited)));
  }

  /** The heads that the forge remembers of a branch's requests, for a dependent opened then. */
  PrerequisiteTips tips(String branch, Instant opened) {
    var since = new ArrayList<String>();
    var earlier = new ArrayList<String>();
    for (PullRequest request : from(branch)) {
      for (PullActivity.Step step : context.api().activity(request).steps()) {
        if (step.kind() == PullActivity.Kind.PUSH || step.kind() == PullActivity.Kind.HEAD) {
          (step.stamp().time().isBefore(opened) ? earlier : since).add(step.value());
        }
      }
    }
    return new PrerequisiteTips(since, earlier);
  }

  /** Whether a change of base only followed a prerequisite. The bot makes no other kind. */
  boolean followsPrerequisite(PullActivity.Step change, PullRequest request) {
    if (change.value().isEmpty()) {
      return false;
    }
    return context.isBot(change.actor())
        || from(change.value()).stream()
            .filter(
                it -> it.state() == PullRequest.State.MERGED && it.base().equals(request.base()))
            .map(PullRequest::closedAt)
            .anyMatch(
                it ->
                    it != null
                        && !it.isBefore(request.createdAt())
                        && !it.isAfter(change.stamp().time()));
  }
}

package io.tarmac4j.forge.pulls;

import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.model.Proposal;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads requests, and keeps two threads from writing on the same one at once. */
final class PullReader {
  private static final int LOCKS = 64;

  final PullIndex index;
  final PullStacks stacks;
  private final PullContext context;
  private final Object[] locks = Stream.generate(Object::new).limit(LOCKS).toArray();

  PullReader(PullContext context) {
    this.context = context;
    this.index = new PullIndex(context);
    this.stacks = new PullStacks(context, index);
  }

  Object lock(long number) {
    return locks[Math.floorMod(number, LOCKS)];
  }

  /** A request as it is now, unless its base is another target's trunk. */
  Optional<PullState> read(long number) {
    return history(number).map(PullState::of);
  }

  /** As {@link #read}, with fewer requests, for a caller that needs no approval. */
  Optional<PullHistory> history(long number) {
    return context
        .api()
        .request(number)
        .filter(it -> it.base().equals(context.trunk()) || !context.isATrunk(it.base()))
        .map(
            request -> {
              if (!request.base().equals(context.trunk())) {
                index.refresh();
              }
              return history(request);
            });
  }

  /**
   * As {@link #read}, for a caller that has just refreshed the index; only if it leads to trunk.
   */
  Optional<PullState> readListed(PullRequest listed) {
    return readListed(listed, context.api()::protection);
  }

  Optional<PullState> readListed(PullRequest listed, Function<String, Protection> protection) {
    if (!stacks.leadsToTrunk(listed)) {
      return Optional.empty();
    }
    // A list can be out of date, which is harmless only as long as the bot writes nothing.
    if (context.api().hasQuota()) {
      PullHistory history = history(listed);
      PullState state = history.unanswered().isEmpty() ? PullState.of(history, protection) : null;
      if (state != null && state.approvals().isSettled()) {
        return Optional.of(state);
      }
    }
    return context
        .api()
        .request(listed.number())
        .filter(stacks::leadsToTrunk)
        .map(it -> PullState.of(history(it), protection));
  }

  /** The request with this number, URL or source branch. */
  Optional<PullState> find(String name) {
    String digits = name.replaceFirst("^[#!]", "");
    if (digits.matches("\\d{1,15}")) {
      return read(Long.parseLong(digits));
    } else if (name.contains("://")) {
      return context.api().numberIn(name).flatMap(this::read);
    }
    // Anyone can open a request from a fork's branch of any name, so only a number names those.
    index.refresh();
    return stacks.from(name).stream().flatMap(it -> read(it.number()).stream()).findFirst();
  }

  /** Reads a request and writes on it, unless it is gone. */
  void locked(String id, Consumer<PullState> write) {
    long number = Long.parseLong(id);
    synchronized (lock(number)) {
      read(number).ifPresent(write);
    }
  }

  PullState require(String name) {
    return find(name).orElseThrow(() -> missing(name));
  }

  PullHistory history(Proposal proposal) {
    return history(Long.parseLong(proposal.id())).orElseThrow(() -> missing(proposal.id()));
  }

  private static ForgeException missing(String name) {
    boolean isBranch = !name.matches("[#!]?\\d+|.*://.*");
    return permanent(
        "There is no pull request "
            + name
            + " into this target"
            + (isBranch ? "; name one from a fork by its number" : ""));
  }

  private PullHistory history(PullRequest request) {
    return new PullHistory(context, request, stacks, index.row(request.number()));
  }
}

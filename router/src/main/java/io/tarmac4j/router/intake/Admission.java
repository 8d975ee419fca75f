package io.tarmac4j.router.intake;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.router.queue.state.Candidate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns proposals into candidates, asking the forge about each prerequisite only once. */
public final class Admission {
  private static final Logger LOG = LoggerFactory.getLogger(Admission.class);
  private static final int LONGEST_TITLE = 100;

  private final Target target;
  private final Forges forges;
  private final Map<Proposal.Source, List<Proposal>> proposalsOf = new HashMap<>();

  /** Use one for each poll or request, since it caches the forge's answers. */
  public Admission(Target target, Forges forges) {
    this.target = target;
    this.forges = forges;
  }

  /** Throws {@link ForgeException} if the forge cannot be reached. */
  public List<Candidate> candidates(List<Proposal> proposals) {
    return proposals.stream().map(this::candidate).toList();
  }

  public Candidate candidate(Proposal proposal) {
    return new Candidate(
        proposal.change(),
        proposal.source().branch(),
        proposal.message(target.get(Keys.IMPLY_COMMIT_MESSAGE)).map(Admission::title).orElse(""),
        proposal.proposer(),
        proposal.isPrivate(),
        prerequisite(proposal));
  }

  /** A message's first line, shortened between characters. */
  public static String title(String message) {
    String line = message.strip().lines().findFirst().orElse("").strip();
    return line.codePointCount(0, line.length()) <= LONGEST_TITLE
        ? line
        : line.substring(0, line.offsetByCodePoints(0, LONGEST_TITLE - 3)) + "...";
  }

  private Candidate.@Nullable Prerequisite prerequisite(Proposal proposal) {
    Proposal.Source source = proposal.prerequisite();
    if (source == null) {
      return null;
    }
    try {
      List<Candidate.Earlier> earlier =
          before(proposal).stream()
              .map(p -> new Candidate.Earlier(p.id(), p.status(), p.change().revision()))
              .toList();
      return new Candidate.Prerequisite(source.branch(), earlier, cycle(proposal));
    } catch (ForgeException e) {
      if (e.kind() != ForgeException.Kind.PERMANENT) {
        throw e;
      }
      // A prerequisite that the bot may not read must neither reject this one nor block others.
      LOG.warn("{} waits: its prerequisite cannot be read: {}", proposal.id(), e.getMessage());
      var unread = new Candidate.Earlier(source.branch(), Status.NEEDS_REVIEW, null);
      return new Candidate.Prerequisite(source.branch(), List.of(unread), List.of());
    }
  }

  private List<Proposal> before(Proposal proposal) {
    return proposal.prerequisite() == null
        ? List.of()
        : proposalsOf.computeIfAbsent(
            proposal.prerequisite(), source -> forges.of(target).prerequisites(proposal));
  }

  /** The shortest chain of unmerged prerequisites from a proposal back to itself, if any. */
  private List<String> cycle(Proposal start) {
    Map<String, String> reachedFrom = new HashMap<>();
    Deque<Proposal> frontier = new ArrayDeque<>(List.of(start));
    while (!frontier.isEmpty()) {
      Proposal dependent = frontier.remove();
      for (Proposal earlier : before(dependent)) {
        if (earlier.id().equals(start.id())) {
          Deque<String> chain = new ArrayDeque<>();
          for (String id = dependent.id(); id != null; id = reachedFrom.get(id)) {
            chain.addFirst(id);
          }
          return List.copyOf(chain);
        }
        if (earlier.status() != Status.MERGED
            && reachedFrom.putIfAbsent(earlier.id(), dependent.id()) == null) {
          frontier.add(earlier);
        }
      }
    }
    return List.of();
  }
}

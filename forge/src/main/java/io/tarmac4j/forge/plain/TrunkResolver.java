package io.tarmac4j.forge.plain;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Remote;
import java.time.Duration;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/**
 * The branch that a target names, or else its remote's default, which is cached for ten minutes.
 */
final class TrunkResolver {
  private static final Duration MAX_AGE = Duration.ofMinutes(10);

  private record Answer(Branch branch, long asked) {}

  private final Remote remote;
  private final @Nullable String named;
  private final RecordRepository access;
  private volatile @Nullable Answer last;

  TrunkResolver(Remote remote, @Nullable String named, RecordRepository access) {
    this.remote = remote;
    this.named = named;
    this.access = access;
  }

  Branch branch() {
    if (named != null) {
      return new Branch(remote, Constants.R_HEADS + named);
    }
    Answer answer = last;
    if (answer == null || System.nanoTime() - answer.asked() > MAX_AGE.toNanos()) {
      String ref = access.with(session -> session.transport().defaultBranch(remote));
      answer = new Answer(new Branch(remote, ref), System.nanoTime());
      last = answer;
    }
    return answer.branch();
  }

  String name() {
    return branch().name();
  }
}

package io.tarmac4j.forge.plain;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.rest.ExpiringCache;
import java.time.Duration;
import java.time.InstantSource;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/**
 * The branch that a target names, or else its remote's default, which is cached for ten minutes.
 */
final class TrunkResolver {
  private final ExpiringCache<String> defaults =
      new ExpiringCache<>(InstantSource.system(), Duration.ofMinutes(10));
  private final Remote remote;
  private final @Nullable String named;
  private final ObjectCache cache;

  TrunkResolver(Remote remote, @Nullable String named, ObjectCache cache) {
    this.remote = remote;
    this.named = named;
    this.cache = cache;
  }

  Branch branch() {
    String ref =
        named != null
            ? Constants.R_HEADS + named
            : defaults.get("HEAD", () -> cache.ask(git -> git.defaultBranch(remote)));
    return new Branch(remote, ref);
  }

  /** Asks for the default branch again, and returns whether it has changed. */
  boolean refresh() {
    String before = name();
    defaults.forget("HEAD");
    return !before.equals(name());
  }

  String name() {
    return branch().name();
  }
}

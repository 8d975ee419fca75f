package io.tarmac4j.forge;

import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.RulesDigest;
import io.tarmac4j.model.plugin.host.Plugins;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Each target's forge, opened when it is first needed. */
public final class Forges implements AutoCloseable {
  private final Function<Target, Forge> opener;
  private final Function<Target, List<Target>> rivalFinder;
  private final Map<String, Forge> opened = new ConcurrentHashMap<>();
  private final Map<String, List<Target>> rivals = new ConcurrentHashMap<>();

  public Forges(Config config) {
    this.opener = target -> ForgeProvider.of(target).open(config, target);
    this.rivalFinder = target -> rivals(config, target);
  }

  public Forges(Function<Target, Forge> opener) {
    this.opener = opener;
    this.rivalFinder = target -> List.of();
  }

  /** The target's forge. Opening one does no I/O. */
  public Forge of(Target target) {
    return opened.computeIfAbsent(target.name(), name -> opener.apply(target));
  }

  /**
   * As {@link #of}, but fails if another section is the same branch with different rules, because
   * the laxer one would land what the stricter rejects. This cannot be checked when the file is
   * read: only the forge knows a repository's default branch.
   */
  public Forge forLanding(Target target) {
    Forge forge = of(target);
    for (Target rival : rivals.computeIfAbsent(target.name(), name -> rivalFinder.apply(target))) {
      if (haveSameTrunk(forge, of(rival))) {
        throw permanent(
            ("[%s] and [%s] are both the branch %s of one repository, but their rules differ:"
                    + " remove one section, or give both the same rules")
                .formatted(target, rival, forge.trunk().name()));
      }
    }
    return forge;
  }

  private static boolean haveSameTrunk(Forge one, Forge other) {
    try {
      return one.repositoryId().equals(other.repositoryId())
          && one.trunk().ref().equals(other.trunk().ref());
    } catch (ForgeException e) {
      // A section whose repository or branch does not exist must not stop the other one.
      if (e.kind() == ForgeException.Kind.PERMANENT) {
        return false;
      }
      throw e;
    }
  }

  /** The other targets that may be the same branch as this one, and have different rules. */
  private static List<Target> rivals(Config config, Target target) {
    ForgeProvider provider = ForgeProvider.of(target);
    String repository = provider.repositoryGroup(target);
    List<Target> others =
        config.targets().stream()
            .filter(other -> provider.hosts(other) && !other.name().equals(target.name()))
            .filter(
                other ->
                    other.branch().isEmpty()
                        || target.branch().isEmpty()
                        || other.branch().equals(target.branch()))
            .filter(other -> provider.repositoryGroup(other).equals(repository))
            .toList();
    if (others.isEmpty()) {
      return others;
    }
    Plugins plugins = Plugins.load(config);
    // The section as written: a command-line flag may have changed the target that was passed in.
    RulesDigest rules = RulesDigest.of(config.target(target.name()), plugins);
    return others.stream().filter(other -> !RulesDigest.of(other, plugins).equals(rules)).toList();
  }

  @Override
  public void close() {
    opened.values().forEach(Forge::close);
  }
}

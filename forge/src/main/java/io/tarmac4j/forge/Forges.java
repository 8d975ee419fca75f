package io.tarmac4j.forge;

import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.RulesDigest;
import io.tarmac4j.model.plugin.host.Plugins;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Each target's forge, opened when it is first needed. */
public final class Forges implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Forges.class);

  private final Function<Target, Forge> opener;
  private final Function<Target, List<Target>> rivalFinder;
  private final Set<String> trunks;
  private final Map<String, Forge> opened = new ConcurrentHashMap<>();
  private final Map<String, List<Target>> rivals = new ConcurrentHashMap<>();

  public Forges(Config config) {
    this.opener = target -> ForgeProvider.of(target).open(config, target);
    this.rivalFinder = target -> rivals(config, target);
    this.trunks =
        config.targets().stream().flatMap(it -> it.branch().stream()).collect(Collectors.toSet());
  }

  public Forges(Function<Target, Forge> opener) {
    this.opener = opener;
    this.rivalFinder = target -> List.of();
    this.trunks = Set.of();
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

  /** Carries out {@code delete_landed_branches}. Only an outage is worth another attempt. */
  public void deleteLandedBranch(Target target, Change change) {
    if (!target.get(Keys.DELETE_LANDED_BRANCHES)) {
      return;
    }
    try {
      of(target).deleteLandedBranch(change, trunks);
    } catch (ForgeException e) {
      if (e.kind() == ForgeException.Kind.TRANSIENT) {
        throw e;
      }
      LOG.warn("{}: cannot delete the branch of {}: {}", target, change.proposal(), e.getMessage());
    }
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

package io.tarmac4j.model.messages;

import io.tarmac4j.model.Host;
import io.tarmac4j.model.Sha256;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.plugin.Hook;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.model.process.Environment;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Identifies the rules that decide what may land on a target. It leaves out secrets, and whatever
 * may differ between machines: paths, time limits and the sandbox.
 *
 * @param settings a digest of the commands, the gates, the merge method and the template
 * @param plugins a digest of the plugins that can block a landing, and of their keys; null if there
 *     are none
 */
public record RulesDigest(String settings, @Nullable String plugins) {
  /** The keys that are rules. Each value's {@code toString} must be the same in every process. */
  private static final List<Key<?>> KEYS =
      List.of(
          Keys.SETUP_COMMAND,
          Keys.FIXUP_COMMAND,
          Keys.VERIFY_COMMAND,
          Keys.CI_CHECKS,
          Keys.VOTING_CRITERIA,
          Keys.STALE_VOTES,
          Keys.ALLOWED_CONTRIBUTORS,
          Keys.MERGE_METHOD,
          Keys.COMMIT_MESSAGE_TEMPLATE,
          Keys.IMPLY_COMMIT_MESSAGE);

  /** Reads the plugins' files, so each part computes its own digest once, when it starts. */
  public static RulesDigest of(Target target, Plugins plugins) {
    return new RulesDigest(settings(target), plugins(target, plugins));
  }

  /**
   * Whether a merger with these rules may run a job that has {@code required}. A router need not
   * have the plugins installed, and then accepts the merger's.
   */
  public boolean satisfies(RulesDigest required) {
    return settings.equals(required.settings)
        && (required.plugins == null || required.plugins.equals(plugins));
  }

  private static String settings(Target target) {
    var parts = new ArrayList<Object>();
    for (Key<?> key : KEYS) {
      // Even an empty value is a rule, since it overrides the tarmac.conf in the tree.
      boolean overrides = key.scope() == Key.Scope.IN_TREE && target.sets(key);
      parts.addAll(
          List.of(key.name(), overrides, target.find(key).map(String::valueOf).orElse("")));
    }
    for (var check : target.checks()) {
      parts.addAll(List.of(check.name(), check.command(), Sha256.of(check.paths())));
    }
    return Sha256.of(parts);
  }

  private static @Nullable String plugins(Target target, Plugins plugins) {
    var parts = new ArrayList<Object>();
    for (var plugin : plugins.list()) {
      for (Hook hook : List.of(Hook.PRE_MERGE, Hook.PRE_COMMIT)) {
        if (plugin.hooks().contains(hook)) {
          parts.addAll(List.of(hook, plugin.name(), Sha256.ofFile(plugin.file())));
        }
      }
    }
    if (parts.isEmpty()) {
      return null;
    }
    var keys = new TreeMap<>(Environment.withoutSecrets(target.pluginKeys(), text -> text));
    keys.values().removeIf(value -> value.startsWith("/") || value.startsWith("~/"));
    keys.forEach((name, value) -> parts.addAll(List.of(name, value)));
    return Sha256.of(parts);
  }

  /** Why a merger with these rules refuses a job that requires others. */
  public String describeMismatch(RulesDigest required, Target target) {
    boolean sameSettings = settings.equals(required.settings());
    return "the configs differ: the merger on %s and the router have different %s for %s. Make them the same, and reload or restart"
        .formatted(
            Host.name(), sameSettings ? "plugins" : "commands, gates or merge settings", target);
  }
}

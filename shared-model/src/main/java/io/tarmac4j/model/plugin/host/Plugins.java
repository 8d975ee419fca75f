package io.tarmac4j.model.plugin.host;

import io.tarmac4j.model.concurrent.Caches;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.plugin.Decision;
import io.tarmac4j.model.plugin.Hook;
import io.tarmac4j.model.plugin.PostCommit;
import io.tarmac4j.model.plugin.PostMerge;
import io.tarmac4j.model.plugin.PreCommit;
import io.tarmac4j.model.plugin.PreMerge;
import io.tarmac4j.model.process.Cancellation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The operator's plugins, safe to call from any thread. Their messages are scrubbed of secrets and
 * name the plugin. One that throws, hangs or is cancelled counts as Skip.
 */
public final class Plugins {
  private static final int LONGEST_LINE = 200;
  private static final int LONGEST_COMMENT = 70_000;

  private final Config config;
  private final List<InstalledPlugin> installed;

  /** For each event that is still being retried, the plugins that have already handled it. */
  private final Map<String, Set<Entry>> unfinished = Caches.recent();

  /** A plugin, as {@code tarmac plugins} shows it. The file is its jar or its executable. */
  public record Entry(String name, Set<Hook> hooks, Path file) {}

  private Plugins(Config config, List<InstalledPlugin> installed) {
    this.config = config;
    this.installed = installed;
  }

  /** Finds the plugins, or throws a ConfigException if one of them could not run. */
  public static Plugins load(Config config) {
    return new Plugins(
        config,
        config.dirs().plugins().stream()
            .distinct()
            .flatMap(directory -> PluginDirectory.read(directory, config).stream())
            .toList());
  }

  /** No plugins, whatever is installed. */
  public static Plugins none(Config config) {
    return new Plugins(config, List.of());
  }

  /** Every plugin, in the order in which they run. */
  public List<Entry> list() {
    return installed.stream().map(InstalledPlugin::entry).toList();
  }

  /** Whether any plugin uses this hook; if none does, there is no need to prepare for it. */
  public boolean has(Hook hook) {
    return !using(hook).isEmpty();
  }

  /** The first objection to a build, if there is one. */
  public Decision preMerge(PreMerge build, Cancellation cancellation) {
    Map<String, Object> fields = Map.of("proposals", build.proposals());
    var call = new HookCall(Hook.PRE_MERGE, build.target(), null, fields, it -> it.preMerge(build));
    return ask(call, cancellation);
  }

  /** The first objection to a merged proposal, if there is one. Plugins may dirty the tree. */
  public Decision preCommit(PreCommit merge, Cancellation cancellation) {
    Map<String, Object> fields =
        Map.of(
            "proposal", merge.proposal(),
            "commit", merge.commit(),
            "tree", merge.tree().toString());
    HookCall.Method method = plugin -> plugin.preCommit(merge);
    return ask(
        new HookCall(Hook.PRE_COMMIT, merge.target(), merge.tree(), fields, method), cancellation);
  }

  /**
   * Runs every plugin's post_commit hook.
   *
   * @param eventId on a retry with the same id, the plugins that succeeded are left out
   * @throws PluginException if any failed
   */
  public void postCommit(PostCommit landed, String eventId) {
    Map<String, Object> fields =
        Map.of(
            "proposal", landed.proposal(),
            "commit", landed.landing().commit(),
            "landing", landed.landing());
    HookCall.Method method =
        plugin -> {
          plugin.postCommit(landed);
          return Decision.pass();
        };
    tell(new HookCall(Hook.POST_COMMIT, landed.target(), null, fields, method), eventId);
  }

  /** As {@link #postCommit}, for post_merge. */
  public void postMerge(PostMerge drained, String eventId) {
    HookCall.Method method =
        plugin -> {
          plugin.postMerge(drained);
          return Decision.pass();
        };
    Map<String, Object> fields = Map.of("landed", drained.landed());
    tell(new HookCall(Hook.POST_MERGE, drained.target(), null, fields, method), eventId);
  }

  private Decision ask(HookCall call, Cancellation cancellation) {
    for (InstalledPlugin plugin : using(call.hook())) {
      Decision decision = plugin.run(call, cancellation);
      if (decision instanceof Decision.Reject reject) {
        return Decision.reject(
            line(plugin, reject.summary()), cut(config.scrub(reject.comment()), LONGEST_COMMENT));
      } else if (decision instanceof Decision.Skip skip) {
        return Decision.skip(line(plugin, skip.reason()));
      }
    }
    return Decision.pass();
  }

  private void tell(HookCall call, String eventId) {
    String occasion = call.hook() + " " + eventId;
    Set<Entry> done = unfinished.computeIfAbsent(occasion, key -> ConcurrentHashMap.newKeySet());
    var failures = new ArrayList<String>();
    for (InstalledPlugin plugin : using(call.hook())) {
      if (done.contains(plugin.entry())) {
        continue;
      }
      Decision decision = plugin.run(call, new Cancellation());
      if (decision instanceof Decision.Reject reject) {
        failures.add(named(plugin, reject.summary(), LONGEST_COMMENT));
      } else if (decision instanceof Decision.Skip skip) {
        failures.add(named(plugin, skip.reason(), LONGEST_COMMENT));
      } else {
        done.add(plugin.entry());
      }
    }
    if (!failures.isEmpty()) {
      throw new PluginException(String.join("\n", failures));
    }
    unfinished.remove(occasion);
  }

  private List<InstalledPlugin> using(Hook hook) {
    return installed.stream().filter(plugin -> plugin.entry().hooks().contains(hook)).toList();
  }

  private String line(InstalledPlugin plugin, String words) {
    return named(plugin, words, LONGEST_LINE).lines().findFirst().orElseThrow();
  }

  private String named(InstalledPlugin plugin, String words, int limit) {
    return cut(config.scrub("plugin " + plugin.entry().name() + ": " + words.strip()), limit);
  }

  private static String cut(String text, int limit) {
    return text.codePointCount(0, text.length()) <= limit
        ? text
        : text.substring(0, text.offsetByCodePoints(0, limit)) + "...";
  }
}

package io.tarmac4j.model.plugin.host;

import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.plugin.Decision;
import io.tarmac4j.model.plugin.Hook;
import io.tarmac4j.model.plugin.Plugin;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One call of a hook, in the forms that the two kinds of plugin need.
 *
 * @param fields the JSON fields for an executable, besides the hook and the target
 * @param method what is called on a plugin from a jar
 */
record HookCall(
    Hook hook, Target target, @Nullable Path tree, Map<String, Object> fields, Method method) {

  interface Method {
    Decision on(Plugin plugin) throws Exception;
  }

  Duration timeout() {
    return target.get(Keys.PLUGIN_TIMEOUT);
  }

  Decision timedOut() {
    return Decision.skip("did not finish in " + timeout().toSeconds() + " s (plugin_timeout)");
  }
}

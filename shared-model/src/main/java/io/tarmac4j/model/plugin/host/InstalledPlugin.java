package io.tarmac4j.model.plugin.host;

import io.tarmac4j.model.plugin.Decision;
import io.tarmac4j.model.process.Cancellation;

/** A plugin that was found. */
sealed interface InstalledPlugin permits JarPlugin, ExecutablePlugin {
  Plugins.Entry entry();

  /** Never throws: if the plugin fails, the decision is Skip. */
  Decision run(HookCall call, Cancellation cancellation);
}

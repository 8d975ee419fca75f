package io.tarmac4j.model.plugin.host;

import io.tarmac4j.model.plugin.Decision;
import io.tarmac4j.model.process.Cancellation;

/** A plugin that was found. */
sealed interface InstalledPlugin permits JarPlugin, ExecutablePlugin {
  Plugins.Entry entry();

  /** Never throws: a plugin that cannot answer says skip. */
  Decision run(HookCall call, Cancellation cancellation);
}

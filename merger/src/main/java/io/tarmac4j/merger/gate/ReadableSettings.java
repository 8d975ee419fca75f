package io.tarmac4j.merger.gate;

import io.tarmac4j.merger.mirror.TreeReader;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.plugin.Decision;
import java.io.IOException;

/** A broken tarmac.conf must not land: it would block every proposal, even the fix. */
final class ReadableSettings implements Gate<Gates.Effect> {
  @Override
  public Decision check(Gates.Effect effect) throws IOException {
    for (TreeReader.Entry entry : effect.changed()) {
      if (entry.path().equals(InTreeSettings.FILE) && entry.mode() != 0) {
        try {
          InTreeSettings.apply(effect.operator(), effect.trees(), entry, warning -> {});
        } catch (ConfigException e) {
          return Decision.reject(
              "it breaks " + InTreeSettings.FILE,
              "With this proposal merged, the target's settings could not be read:\n\n"
                  + e.getMessage());
        }
      }
    }
    return Decision.pass();
  }
}

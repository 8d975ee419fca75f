package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;

/**
 * A target's names in announcements, in the terms of CIA.vc.
 *
 * @param name what every line begins with
 * @param module the repository's own name
 */
public record CiaProject(String name, String module) {
  public static CiaProject of(Target target) {
    String module = target.repository().substring(target.repository().lastIndexOf('/') + 1);
    return new CiaProject(target.find(Keys.CIA_PROJECT).orElse(module), module);
  }
}

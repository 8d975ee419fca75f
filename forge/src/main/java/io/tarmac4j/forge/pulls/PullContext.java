package io.tarmac4j.forge.pulls;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.config.Target;
import java.util.Locale;
import java.util.Set;

/** One target on a pull-request forge: its settings, and whom it trusts. */
record PullContext(PullApi api, Config config, Target target, Set<String> otherTrunks) {
  String trunk() {
    return target.branch().orElseGet(api::defaultBranch);
  }

  /** Whether a branch is where this or another target lands, so that it is no prerequisite. */
  boolean isATrunk(String branch) {
    return branch.equals(trunk())
        || otherTrunks.contains(branch)
        || branch.equals(api.defaultBranch());
  }

  boolean isBot(String login) {
    return login.equalsIgnoreCase(api.bot());
  }

  boolean isLander(String login) {
    return target
        .find(PullProvider.FORGE_LANDERS)
        .map(
            landers ->
                landers.stream().anyMatch(it -> it.replaceFirst("^@", "").equalsIgnoreCase(login)))
        .orElseGet(() -> api.isDefaultLander(login));
  }

  /** Who may command, as Markdown. */
  String landers() {
    return target.find(PullProvider.FORGE_LANDERS).isPresent()
        ? "landers (`forge_landers`)"
        : api.defaultLanders();
  }

  boolean isTrusted(String login, boolean isWriter) {
    return isWriter || isLander(login) || api.mayWrite(login);
  }

  /** Signs records for this repository only. */
  Secret recordKey() {
    return new Secret(
        api.recordKey().reveal() + " " + target.repository().toLowerCase(Locale.ROOT));
  }
}

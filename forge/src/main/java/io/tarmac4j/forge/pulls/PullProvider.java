package io.tarmac4j.forge.pulls;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.config.StaleVotes;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.config.Types;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The keys that pull-request forges share, and how one of their targets is opened. */
public abstract class PullProvider implements ForgeProvider {
  public static final Key<URI> FORGE_URL = key("forge_url", Types::root, null);
  public static final Key<Secret> FORGE_TOKEN = key("forge_token", Types.SECRET, null);
  public static final Key<List<String>> FORGE_LANDERS = key("forge_landers", Types.WORDS, null);
  public static final Key<String> LAND_LABEL = key("land_label", Types.TEXT, null);
  static final Key<Boolean> LAND_ON_REVIEW = key("land_on_review", Types.FLAG, "false");
  static final Key<List<String>> HEAD_CHECKS = key("head_checks", Types.LIST, "");

  /** The target's repository, opened without any I/O. */
  protected abstract PullApi api(Config config, Target target);

  @Override
  public final Forge open(Config config, Target target) {
    Set<String> otherTrunks =
        config.targets().stream()
            .filter(it -> hosts(it) && repositoryGroup(it).equals(repositoryGroup(target)))
            .flatMap(it -> it.branch().stream())
            .collect(Collectors.toSet());
    return new PullForge(api(config, target), config, target, otherTrunks);
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(FORGE_URL, FORGE_TOKEN, FORGE_LANDERS, LAND_LABEL, LAND_ON_REVIEW, HEAD_CHECKS);
  }

  @Override
  public List<Key<?>> guardKeys() {
    return List.of(FORGE_LANDERS, HEAD_CHECKS);
  }

  @Override
  public boolean privacyFollowsRepository() {
    return true;
  }

  @Override
  public StaleVotes staleVotes() {
    return StaleVotes.DISMISS;
  }

  @Override
  public String repositoryGroup(Target target) {
    String site = target.find(FORGE_URL).map(URI::toString).orElse("");
    return (site + target.repository()).toLowerCase(Locale.ROOT);
  }

  @Override
  public List<String> setupSteps(Config config, Target target) {
    return target.find(FORGE_TOKEN).isPresent()
        ? List.of()
        : List.of(
            "make a token for the bot's account, which must be able to push, and set forge_token_file to a file that holds it");
  }

  private static <T> Key<T> key(String name, Key.Type<T> type, @Nullable String fallback) {
    return new Key<>(name, Key.Scope.TARGET, type, fallback);
  }
}

package io.tarmac4j.forge.pulls;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.config.StaleVotes;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.config.Types;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The keys that pull-request forges share, and how one of their targets is opened. */
public abstract class PullProvider implements ForgeProvider {
  public static final Key<URI> FORGE_URL = key("forge_url", Types::root, null);
  public static final Key<Secret> FORGE_TOKEN = key("forge_token", Types.SECRET, null);
  public static final Key<List<String>> FORGE_LANDERS = key("forge_landers", Types.WORDS, null);
  public static final Key<String> LAND_LABEL = key("land_label", Types.TEXT, null);
  static final Key<Boolean> LAND_ON_REVIEW = key("land_on_review", Types.FLAG, "false");
  public static final Key<List<String>> HEAD_CHECKS = key("head_checks", Types.LIST, "");

  /** Only for the forges that have {@link PullApi#writableSource}. */
  public static final Key<Boolean> UPDATE_SOURCE = key("update_source", Types.FLAG, "false");

  /** The target's {@code forge_token}, or a {@link ForgeException} that asks for it. */
  public static Secret token(Target target) {
    String missing = "[%s] needs forge_token or forge_token_file".formatted(target);
    return target
        .find(FORGE_TOKEN)
        .orElseThrow(() -> new ForgeException(ForgeException.Kind.CREDENTIALS, missing));
  }

  /** The end of a message about a refusal, if a wrong {@code forge_url} could be its cause. */
  public static String urlAdvice(Target target, RestResponse response) {
    return response.status() == 404 && target.find(FORGE_URL).isPresent()
        ? ", and that forge_url is the site's root, not its API's"
        : "";
  }

  /** The Git URL of a repository that the forge has named, unless that is no repository's name. */
  public static Optional<String> repositoryAt(URI site, String name) {
    return Optional.of(site + name + ".git")
        .filter(url -> name.matches("\\w[\\w.-]*(/(?!\\.\\.)[\\w.-]+)+"));
  }

  /** The number of a request whose URL, or that of one of its tabs, has this start. */
  public static Optional<Long> numberAfter(String start, String url) {
    return Optional.of(
            Pattern.compile("(?i)" + Pattern.quote(start) + "(\\d{1,15})([/?#].*)?").matcher(url))
        .filter(Matcher::matches)
        .map(match -> Long.valueOf(match.group(1)));
  }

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
  public String repositoryForm() {
    return "OWNER/REPO";
  }

  @Override
  public void checkRepository(String repository) {
    if (!repository.matches("\\w[\\w.-]*/(?!\\.\\.?$)[\\w.-]+") || repository.endsWith(".git")) {
      throw new IllegalArgumentException("name the repository as OWNER/REPO, with no .git");
    }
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

  protected static <T> Key<T> key(String name, Key.Type<T> type, @Nullable String fallback) {
    return new Key<>(name, Key.Scope.TARGET, type, fallback);
  }
}

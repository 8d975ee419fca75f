package io.tarmac4j.deploy.init;

import io.tarmac4j.deploy.CommandException;
import io.tarmac4j.deploy.TempDirectory;
import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.git.GitException;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.ForgeRegistry;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** Adds a repository's section to tarmac.conf, and says what is left to do. */
public record ProjectSetup(Dirs dirs, Map<String, String> environment) {
  private static final Duration CLONE_LIMIT = Duration.ofMinutes(1);

  /**
   * Returns the report for the operator.
   *
   * @param here the files to guess from, if the repository's own are not fetched
   * @param fetch whether to look at a shallow clone first, as {@code here} may be another project
   */
  public String add(String remote, Path here, boolean fetch) throws IOException {
    String url = withoutPassword(remote);
    ConfigText file = ConfigText.read(dirs);
    List<Target> known = file.with("").targets();
    String start = sectionFor(url);
    Target alone = Config.parse(start, dirs).targets().get(0);
    Optional<Target> same =
        known.stream()
            .filter(it -> it.branch().isEmpty() && isSameRepository(it, alone, url))
            .findFirst();
    if (same.isPresent()) {
      return "%s has [%s] already; nothing was changed.\n".formatted(dirs.configFile(), same.get());
    }
    start = withFreeName(start, alone, known);
    Config config = file.with(start);
    Target target = config.targets().get(known.size());
    Optional<BuildKeys> keys = fetch ? guessFromRemote(config, target, url) : Optional.empty();
    String origin = keys.isPresent() ? url : here.toString();
    if (keys.isEmpty()) {
      keys = BuildKeys.guess(config, target, here, environment);
    }

    var steps = new ArrayList<String>();
    var lines = new ArrayList<>(start.lines().toList());
    lines.add("batch_size = auto");
    lines.addAll(keys.map(BuildKeys::lines).orElse(List.of("verify_command =")));
    String prefix = keys.isPresent() ? "" : "# ";
    String section = lines.stream().map(line -> prefix + line + "\n").collect(Collectors.joining());
    if (keys.isEmpty()
        && file.text().lines().toList().containsAll(start.lines().map(prefix::concat).toList())) {
      return "%s has [%s] as a comment already; nothing was changed.\n"
          .formatted(dirs.configFile(), target);
    }
    steps.addAll(
        keys.map(BuildKeys::steps)
            .orElse(
                List.of(
                    "give verify_command the command that runs the tests, and remove the section's # signs")));
    steps.addAll(ForgeProvider.of(target).setupSteps(config, target));
    if (!url.equals(remote) && target.find(Keys.URL).isPresent()) {
      steps.add("set git_user and git_token_file, since the login in the URL was not copied");
    }
    steps.add("run 'tarmac check --build'");
    var unused = file.with(section);
    file.append(section);
    String guess =
        keys.map(it -> "The test command comes from " + it.source() + " in " + origin + ".")
            .orElse("No test command could be guessed, so the section is a comment.");
    return "Added to %s:\n\n%s\n%s\n\nLeft to do:\n%s"
        .formatted(
            dirs.configFile(),
            section.indent(2),
            guess,
            steps.stream().map(step -> "  - " + step + "\n").collect(Collectors.joining()));
  }

  /** Over HTTP the user goes too, and so does a query: either may be a token. */
  static String withoutPassword(String url) {
    return url.matches("(?is)https?://.*")
        ? url.replaceFirst("(?<=://)([^/]*@|[^/:]*:(?!\\d+/).*@)", "").replaceFirst("[?#].*", "")
        : url.replaceFirst("^([\\w+]+://[^/:]*):[^/]*@", "$1@");
  }

  /** The first forge that knows the URL. The last takes any. */
  private static String sectionFor(String url) {
    List<ForgeProvider> forges = ForgeProvider.all();
    return forges.subList(0, forges.size() - 1).stream()
        .flatMap(forge -> forge.sectionFor(url).stream())
        .findFirst()
        .or(() -> discover(forges, url))
        .orElseGet(() -> ForgeRegistry.sectionFor(url));
  }

  /** All forges ask at once, since a host with no web server keeps each of them waiting. */
  private static Optional<String> discover(List<ForgeProvider> forges, String url) {
    var answers =
        forges.stream().map(it -> CompletableFuture.supplyAsync(() -> it.discover(url))).toList();
    return answers.stream().flatMap(it -> it.join().stream()).findFirst();
  }

  private static boolean isSameRepository(Target known, Target fresh, String url) {
    ForgeProvider forge = ForgeProvider.of(known);
    if (known.find(Keys.URL).isPresent()) {
      return forge.repositoryGroup(known).equals(forge.repositoryGroup(known.with(Keys.URL, url)));
    }
    return forge.hosts(fresh)
        && known.repository().equals(fresh.repository())
        && forge.repositoryGroup(known).equals(forge.repositoryGroup(fresh));
  }

  /** Only a section with a url can have any name. */
  private String withFreeName(String start, Target fresh, List<Target> known) {
    List<String> taken = known.stream().map(Target::name).toList();
    if (taken.contains(fresh.name()) && fresh.find(Keys.URL).isEmpty()) {
      throw new CommandException(
          dirs.configFile() + " has [" + fresh + "] already, for another site");
    }
    String name = fresh.name();
    for (int number = 2; taken.contains(name); number++) {
      name = fresh.name() + "-" + number;
    }
    return "[" + name + start.substring(start.indexOf(']'));
  }

  private Optional<BuildKeys> guessFromRemote(Config config, Target target, String url)
      throws IOException {
    try (var clone = new TempDirectory("tarmac-init")) {
      boolean cloned =
          GitCommand.in(clone.path())
              .asUser(environment)
              .env("GIT_LFS_SKIP_SMUDGE", "1")
              .timeout(CLONE_LIMIT)
              .run("clone", "--quiet", "--depth=1", "--", url, ".")
              .ok();
      return cloned ? BuildKeys.guess(config, target, clone.path(), environment) : Optional.empty();
    } catch (GitException tooSlow) {
      return Optional.empty();
    }
  }
}

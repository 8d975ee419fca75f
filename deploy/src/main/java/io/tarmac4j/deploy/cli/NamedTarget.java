package io.tarmac4j.deploy.cli;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.config.ForgeRegistry;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.router.ProposalExplainer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.stream.Stream;

/**
 * The target that an author's command names: a section, or else a remote of the current clone.
 *
 * @param hasSection whether tarmac.conf has it, so that the bot's database may know it too
 */
record NamedTarget(Config config, Target target, boolean hasSection) {
  /** Finds {@code SECTION} or {@code REMOTE[:BRANCH]}. */
  static NamedTarget find(Tarmac tarmac, String name) {
    Config config = tarmac.configOrDefaults();
    return config
        .findTarget(name)
        .map(target -> new NamedTarget(config, target, true))
        .or(() -> ofRemote(config, LocalClone.current(), name).map(it -> it.usedBy(tarmac)))
        .orElseThrow(() -> unknown(config, name));
  }

  static Optional<NamedTarget> ofRemote(Config config, LocalClone clone, String name) {
    String[] parts = name.split(":", 2);
    String url = ForgeRegistry.isTargetName(name) ? null : clone.url(parts[0]).orElse(null);
    if (url == null) {
      return Optional.empty();
    }
    Optional<String> branch = Stream.of(parts).skip(1).findFirst();
    for (Target target : config.targets()) {
      if (target.branch().equals(branch)
          && target.find(Keys.URL).filter(it -> LocalClone.sameRepository(it, url)).isPresent()) {
        return Optional.of(new NamedTarget(config, target, true));
      }
    }
    // The file's keys are left out, so that a git_token in [Tarmac] never goes to another server.
    String section =
        ForgeRegistry.all().stream()
            .filter(forge -> !forge.needsSection() || forge.prefixes().contains("git"))
            .flatMap(forge -> forge.sectionFor(url).stream())
            .findFirst()
            .orElseThrow()
            .replaceFirst("]", Matcher.quoteReplacement(branch.map(":"::concat).orElse("") + "]"));
    Config own = Config.parse(section, config.dirs());
    Target target = own.targets().get(0);
    Map<String, String> login = clone.login(url);
    String password = login.get("password");
    if (password != null) {
      var token = new Secret(password);
      own.conceal(token);
      target =
          target
              .with(Keys.GIT_USER, login.getOrDefault("username", "git"))
              .with(Keys.GIT_TOKEN, token);
    }
    return Optional.of(new NamedTarget(own, target, false));
  }

  ProposalExplainer explainer(Forges forges) {
    return new ProposalExplainer(config, forges, hasSection ? config.dirs().state() : null);
  }

  private NamedTarget usedBy(Tarmac tarmac) {
    if (!hasSection) {
      tarmac.use(config);
    }
    return this;
  }

  private static ConfigException unknown(Config config, String name) {
    Path file = config.dirs().configFile();
    return new ConfigException(
        "no target is named %s; %s %s, and no remote of a Git clone here has that name"
            .formatted(
                name,
                file,
                !Files.exists(file)
                    ? "does not exist"
                    : config.targets().isEmpty() ? "has no target" : "has " + config.targets()));
  }
}

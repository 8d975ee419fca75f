package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.deploy.init.ProjectSetup;
import io.tarmac4j.model.config.Types;
import io.tarmac4j.model.messages.MalformedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "init", description = "Add a section for this clone's origin to tarmac.conf.")
final class InitCommand extends Subcommand {
  @Parameters(
      paramLabel = "URL",
      arity = "0..1",
      description = "The repository, or a remote's name; by default origin.")
  private @Nullable String named;

  @Override
  public Integer call() throws IOException {
    LocalClone clone = LocalClone.current();
    Optional<String> remote = clone.url(Objects.requireNonNullElse(named, "origin"));
    String url = remote.orElseGet(() -> given(clone));
    boolean isThisClone =
        remote
            .or(() -> clone.url("origin"))
            .filter(it -> LocalClone.sameRepository(it, url))
            .isPresent();
    String report =
        new ProjectSetup(tarmac.dirs(), System.getenv()).add(url, clone.root(), !isThisClone);
    TerminalText.println(report.stripTrailing());
    return 0;
  }

  private String given(LocalClone clone) {
    if (named == null) {
      throw new MalformedException(
          "this is no Git clone with a remote named origin; run 'tarmac init URL'");
    }
    try {
      String url = Types.remote(named, clone.directory());
      if (url.startsWith("/") && !Files.exists(Path.of(url))) {
        throw new MalformedException(url + " does not exist, and no remote has that name");
      }
      return url;
    } catch (IllegalArgumentException e) {
      throw new MalformedException("the URL is wrong: " + e.getMessage());
    }
  }
}

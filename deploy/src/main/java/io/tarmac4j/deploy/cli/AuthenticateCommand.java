package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.model.config.Config;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "authenticate",
    aliases = "auth",
    description = "Grant the bot access to its forge in a browser, and write the credentials file.")
final class AuthenticateCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "Where to write; by default the file that the bot reads.")
  @Nullable Path file;

  @Option(
      names = {"-s", "--staging"},
      description = "Use the forge's staging server.")
  boolean staging;

  @Override
  public Integer call() throws IOException {
    Config config = tarmac.configOrDefaults();
    Path credentials = file == null ? config.dirs().credentials() : file.toAbsolutePath();
    ForgeProvider.all().stream()
        .flatMap(forge -> forge.interactiveLogin().stream())
        .findFirst()
        .orElseThrow()
        .run(config, credentials, staging, TerminalText::println);
    return 0;
  }
}

package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.forge.launchpad.api.OAuthLogin;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "authenticate",
    aliases = "auth",
    description = "Get access to Launchpad, and write the credentials file.")
final class AuthenticateCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "Where to write; by default the file that the bot reads.")
  @Nullable Path file;

  @Option(
      names = {"-s", "--staging"},
      description = "Use Launchpad's staging server.")
  boolean staging;

  @Override
  public Integer call() throws IOException {
    Config config = tarmac.configOrDefaults();
    Path credentials = file == null ? config.dirs().credentials() : file.toAbsolutePath();
    OAuthLogin authorization =
        OAuthLogin.begin(
            staging ? OAuthLogin.STAGING_WEB : config.get(Keys.LAUNCHPAD_WEB).toString());
    System.out.println(
        "Open this page in a browser that is logged in as the bot's account, and grant access:");
    System.out.println("\n  " + TerminalText.text(authorization.address()) + "\n\nWaiting...");
    authorization.awaitGrant(credentials);
    System.out.println("Wrote " + credentials);
    if (staging) {
      System.out.println("To use it, set launchpad_api = " + OAuthLogin.STAGING_API);
    }
    return 0;
  }
}

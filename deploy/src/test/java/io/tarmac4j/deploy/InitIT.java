package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.gitea.GiteaFixture;
import io.tarmac4j.forge.gitea.GiteaServer;
import io.tarmac4j.forge.testing.PullFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a clone to a first landing. */
class InitIT {
  @TempDir Path temp;

  @Test
  void aGiteaProjectLandsWithOnlyWhatInitSaidWasLeft() throws IOException {
    try (var gitea = new GiteaFixture(temp);
        var bot = new Bot(temp.resolve("bot"))) {
      gitea.trunk().commit("main").file("Makefile", "check:\n\ttest -e Makefile\n").push();
      GiteaServer server = GiteaServer.shared();
      String url = server.cloneUrl(PullFixture.LANDER, gitea.target().replace("gitea:", ""));
      GitCommand.in(temp).text("clone", "-q", url, "clone");
      bot.launcher(
          "env",
          "-C",
          temp.resolve("clone").toString(),
          Bot.CHECKOUT.resolve("deploy/bin/tarmac").toString());

      assertThat(bot.succeed("init").out())
          .contains("[" + gitea.target() + "]", "make check", "forge_token_file", "forge_landers");
      assertThat(bot.dirs().configFile()).content().doesNotContain("@");

      Files.writeString(
          bot.dirs().configFile(),
          "forge_token = %s\nforge_landers = %s\n".formatted(server.botToken(), PullFixture.LANDER),
          StandardOpenOption.APPEND);
      gitea.trunk().commit("fix").file("fix.txt", "fixed").push();
      String number = gitea.open(false, "fix", "main", "Fix it", "");
      gitea.comment(PullFixture.LANDER, number, "!land " + gitea.trunk().tip("fix") + " alone");
      bot.merge();
      assertThat(gitea.trunk().files()).containsKey("fix.txt");
    }
  }
}

package io.tarmac4j.forge.launchpad;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Secret;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Only addresses are compared here; none is contacted. */
class RemotesTest extends OnLaunchpad {
  private static final String WITH_TOKEN = "[lp:widget]\ngit_token = t0ken\nssh_key = /keys/bot";

  private Proposal fromFork;

  @BeforeEach
  void nameTheRepositories() {
    widget.trunk.servedAt("git+ssh://git.invalid/widget", "https://git.invalid/widget");
    widget.fork.servedAt("git+ssh://git.invalid/~ada/widget", "https://git.invalid/~ada/widget");
    fromFork = read(widget.propose("fix"));
  }

  @Test
  void sshLogsInUnderTheAccountsName() {
    assertThat(forge.trunk())
        .isEqualTo(
            new Branch(
                new Remote("ssh://git.invalid/widget", "lander", null, null), "refs/heads/main"));
    assertThat(forge("[lp:widget]\ngit_user = pusher").source(fromFork))
        .isEqualTo(
            new Branch(
                new Remote("ssh://git.invalid/~ada/widget", "pusher", null, null),
                "refs/heads/fix"));
  }

  @Test
  void theTokenGoesToTheTargetAndNeverToAFork() {
    Forge forge = forge(WITH_TOKEN);
    var own = new Remote("https://git.invalid/widget", "lander", new Secret("t0ken"), null);

    assertThat(forge.trunk().remote()).isEqualTo(own);
    assertThat(forge.source(read(widget.trunk.propose("shared", widget.trunk, widget.bo))).remote())
        .isEqualTo(own);
    assertThat(forge.source(fromFork).remote())
        .isEqualTo(Remote.at("https://git.invalid/~ada/widget"));
  }

  @Test
  void aPrivateTargetStillTakesTheTokenAndAPrivateForkNeedsSsh() {
    widget.trunk.makePrivate();
    widget.fork.makePrivate();
    Forge forge = forge(WITH_TOKEN);

    assertThat(forge.trunk().remote().url()).isEqualTo("https://git.invalid/widget");
    assertThat(forge.source(fromFork).remote())
        .isEqualTo(
            new Remote("ssh://git.invalid/~ada/widget", "lander", null, Path.of("/keys/bot")));
    assertThat(forge.find("fix").orElseThrow().isPrivate()).isTrue();
  }
}

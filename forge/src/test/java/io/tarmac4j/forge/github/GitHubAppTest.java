package io.tarmac4j.forge.github;

import static io.tarmac4j.forge.testing.PullFixture.LANDER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.forge.github.standin.GitHubFixture;
import io.tarmac4j.forge.github.standin.GitHubGate;
import io.tarmac4j.forge.github.standin.GitHubStandIn;
import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.forge.testing.PullStory;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Secret;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.List;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.eclipse.jgit.lib.ObjectId;
import org.junit.jupiter.api.Test;

class GitHubAppTest extends PullStory {
  private GitHubStandIn github;

  @Override
  protected PullFixture open(Path directory) throws IOException {
    GitHubFixture fixture = GitHubFixture.asApp(directory);
    github = fixture.site;
    return fixture;
  }

  @Test
  void aTokenThatExpiresIsReplacedForGitAndForTheApiAndIsNeverShown() throws IOException {
    Config config = Config.parse(site.section(), Dirs.under(temp));
    forge = new GitHubProvider().open(config, config.targets().get(0));
    String n = propose("parser");
    site.comment(LANDER, n, "@tarmac-bot land");
    assertThat(queued()).containsExactly(n);
    Branch trunk = forge.trunk();

    github.clock.advance(Duration.ofHours(2));
    try (var mirror = Repositories.openOrCreate(temp.resolve("mirror.git"))) {
      assertThat(new GitTransport(mirror).fetch(trunk).map(ObjectId::name))
          .contains(site.trunk().tip());
    }
    github.clock.advance(Duration.ofHours(2));
    assertThat(queued()).as("its record outlives the token").containsExactly(n);

    assertThat(botComments(n)).hasSize(1);
    assertThat(github.gate.issuedTokens())
        .hasSize(3)
        .allMatch(it -> config.scrub(it).equals(Secret.MASK));
    assertThat(config.secretFiles()).contains(temp.resolve("app.pem"));
  }

  @Test
  void aTokenIsReplacedBeforeItExpires() {
    queued();
    github.clock.advance(Duration.ofMinutes(55));
    queued();
    queued();

    assertThat(github.gate.issuedTokens()).hasSize(2);
    assertThat(github.server.log())
        .filteredOn(it -> it.route().endsWith("/pulls"))
        .noneMatch(it -> it.answer().status() == 401);
  }

  @Test
  void checkNamesAMissingPermission() {
    site.protect(1, List.of());
    assertThat(forge.check()).contains(GitHubStandIn.APP_LOGIN);

    github.gate.permissions.remove("workflows");

    assertThatThrownBy(forge::check).hasMessage("the App needs the permission workflows: write");
  }

  @Test
  void theKeyMayBeInEitherFormAndAWrongOneIsNamed() throws Exception {
    Path file = temp.resolve("app.pem");
    try (var pem = new JcaPEMWriter(Files.newBufferedWriter(file))) {
      pem.writeObject(new JcaPKCS8Generator(GitHubGate.APP_KEY.getPrivate(), null));
    }
    Files.writeString(file, "\uFEFF" + Files.readString(file).replace("\n", "\r\n"));
    assertThat(queued()).isEmpty();

    try (var pem = new JcaPEMWriter(Files.newBufferedWriter(file))) {
      pem.writeObject(KeyPairGenerator.getInstance("RSA").generateKeyPair().getPrivate());
    }
    assertFails("does not accept github_app_id with github_app_key");
    Files.writeString(file, Files.readString(file).replaceFirst("\n.", "\n!"));
    assertFails("must be the App's private key");
    Files.delete(file);
    assertFails("cannot read github_app_key");
    assertThatThrownBy(() -> Config.parse("[github:a/b]\ngithub_app_id = 1", Dirs.under(temp)))
        .hasMessageContaining("needs both github_app_id and github_app_key");
  }

  private void assertFails(String message) {
    newBot("");
    assertThatThrownBy(forge::poll)
        .isInstanceOf(ForgeException.class)
        .hasMessageContaining(message);
  }
}

package io.tarmac4j.forge.git;

import static io.tarmac4j.forge.ForgeException.Kind.CREDENTIALS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import org.eclipse.jgit.lib.ObjectId;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SshTransportTest extends TransportContract {
  private static TestSshd sshd;
  private static Path strangersKey;

  @BeforeAll
  static void start(@TempDir Path directory) throws Exception {
    sshd = new TestSshd(Programs.require("sshd"), directory);
    sshd.requireLogin();
    strangersKey = sshd.newKey("stranger");
  }

  @AfterAll
  static void stop() {
    if (sshd != null) {
      sshd.close();
    }
  }

  @Override
  Remote serve(TestRemote repository) throws IOException {
    write("known_hosts", sshd.knownAs("host"));
    return new Remote(sshd.url(repository), null, null, sshd.key());
  }

  private void write(String file, String text) throws IOException {
    Files.writeString(Files.createDirectories(temp.resolve(".ssh")).resolve(file), text);
  }

  private ObjectId tip(Remote of) {
    return transport().tip(new Branch(of, MAIN)).orElseThrow();
  }

  @Test
  void anUnknownOrChangedHostKeyIsRefused() throws IOException {
    for (String known : new String[] {"", sshd.knownAs("stranger")}) {
      write("known_hosts", known);

      assertThat(fault(CREDENTIALS, () -> tip(remote))).hasMessageContaining("known_hosts");
      assertThat(Files.readString(temp.resolve(".ssh/known_hosts"))).isEqualTo(known);
    }
  }

  @Test
  void sshKeyReplacesTheDefaultKeys() throws IOException {
    Files.copy(sshd.key(), temp.resolve(".ssh/id_ed25519"));

    assertThat(fault(CREDENTIALS, () -> tip(new Remote(remote.url(), null, null, strangersKey))))
        .hasMessageContaining("ssh_key");
    assertThat(
            fault(CREDENTIALS, () -> tip(new Remote(remote.url(), null, null, temp.resolve("no")))))
        .hasMessageContaining("cannot read ssh_key");
  }

  @Test
  void theUsersOwnKeyAndConfigurationAreUsed() throws IOException {
    Files.copy(sshd.key(), temp.resolve(".ssh/id_ed25519"));
    write("config", "Host work\n HostName 127.0.0.1\n Port " + sshd.port());

    assertThat(tip(new Remote("work:" + origin.path(), TestSshd.USER, null, null)))
        .isEqualTo(id(origin.tip()));
  }

  @Test
  void aProxyCommandRunsOnceForAWholeLanding() throws IOException {
    String jump = "ssh -F%s/.ssh/config -W 127.0.0.1:%s jump".formatted(temp, sshd.port());
    write(
        "config",
        """
        Host inner
          ProxyCommand sh -c 'echo connected >> %1$s/connections; exec %2$s'
        Host *
          HostName 127.0.0.1
          Port %3$s
          IdentityFile %4$s
          UserKnownHostsFile %1$s/.ssh/known_hosts
        """
            .formatted(temp, jump, sshd.port(), sshd.key()));
    trunk = new Branch(new Remote("inner:" + origin.path(), null, null, null), MAIN);

    assertThat(transport().push(trunk, id(origin.tip()), next()))
        .isEqualTo(new PushResult.Pushed());

    assertThat(temp.resolve("connections")).hasContent("connected");
  }

  @Test
  void anSshKeyThatOthersMayReadStillWorks() throws IOException {
    Path key = Files.copy(sshd.key(), temp.resolve("it's 100% a key"));

    for (String mode : new String[] {"rw-------", "rw-r--r--"}) {
      Files.setPosixFilePermissions(key, PosixFilePermissions.fromString(mode));
      assertThat(tip(new Remote(remote.url(), null, null, key))).isEqualTo(id(origin.tip()));
    }
  }

  @Test
  void theUsersSshCommandIsUsed() {
    configure("core.sshCommand", "ssh -i '" + sshd.key() + "'");

    assertThat(tip(new Remote(remote.url(), null, null, null))).isEqualTo(id(origin.tip()));
  }

  @Test
  void aMissingRepositoryIsNotAMissingRef() {
    var nothing = new Remote(remote.url() + "-not", null, null, sshd.key());

    assertThat(fault(CREDENTIALS, () -> tip(nothing))).hasMessageContaining("no such repository");
  }

  @Test
  void theAgentIsAsked() throws Exception {
    String socket = temp + "/agent";
    var agent = new ProcessBuilder(Programs.require("ssh-agent") + "", "-D", "-a", socket).start();
    try {
      var add = new ProcessBuilder("ssh-add", sshd.key().toString());
      add.environment().put("SSH_AUTH_SOCK", socket);
      await().atMost(Duration.ofSeconds(60)).until(() -> add.start().waitFor() == 0);
      environment.put("SSH_AUTH_SOCK", socket);

      assertThat(tip(Remote.at(remote.url()))).isEqualTo(id(origin.tip()));
    } finally {
      agent.destroy();
      agent.waitFor();
    }
  }
}

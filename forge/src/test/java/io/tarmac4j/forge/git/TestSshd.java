package io.tarmac4j.forge.git;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** OpenSSH's server on a loopback port, letting in the present user with one ed25519 key. */
public final class TestSshd implements AutoCloseable {
  static final String USER = System.getProperty("user.name");

  private final Path directory;
  private final int port;
  private final Process process;

  public TestSshd(Path sshd, Path directory) throws Exception {
    this.directory = directory;
    this.port = Programs.freePort();
    newKey("host");
    newKey("user");
    if (USER.equals("root")) {
      Files.createDirectories(Path.of("/run/sshd")); // As root it will not start without.
    }
    Path log = directory.resolve("sshd.log");
    Files.writeString(
        directory.resolve("sshd_config"),
        """
        ListenAddress 127.0.0.1:%d
        HostKey %2$s/host
        AuthorizedKeysFile %2$s/user.pub
        PidFile none
        StrictModes no
        PasswordAuthentication no
        KbdInteractiveAuthentication no
        AcceptEnv GIT_PROTOCOL
        SetEnv HOME=%2$s
        """
            .formatted(port, directory));
    process =
        new ProcessBuilder(sshd.toString(), "-D", "-e", "-f", directory + "/sshd_config")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> !process.isAlive() || Files.readString(log).contains("listening"));
    assertThat(log).content().contains("listening");
  }

  /** Skips the test if OpenSSH's own client cannot get in: the account may allow no login. */
  void requireLogin() throws Exception {
    Path known = Files.writeString(directory.resolve("known_hosts"), knownAs("host"));
    var ssh =
        new ProcessBuilder(
            Programs.require("ssh").toString(),
            "-Fnone",
            "-oBatchMode=yes",
            "-oIdentitiesOnly=yes",
            "-oUserKnownHostsFile=" + known,
            "-i" + key(),
            "-p" + port,
            "-n",
            USER + "@127.0.0.1",
            "true");
    if (ssh.start().waitFor() != 0) {
      throw Programs.unavailable("sshd does not let " + USER + " log in");
    }
  }

  int port() {
    return port;
  }

  /** The key that is let in. */
  public Path key() {
    return directory.resolve("user");
  }

  public String url(TestRemote remote) {
    return "ssh://" + USER + "@127.0.0.1:" + port + remote.path();
  }

  /** A line for known_hosts that gives this server the named key; its own is "host". */
  public String knownAs(String key) throws IOException {
    return "[127.0.0.1]:" + port + " " + Files.readString(directory.resolve(key + ".pub"));
  }

  Path newKey(String name) throws Exception {
    Path key = directory.resolve(name);
    var keygen = new ProcessBuilder("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", "" + key);
    assertThat(keygen.start().waitFor()).isZero();
    return key;
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroy); // Shared connections would linger.
    process.destroy();
  }
}

package io.tarmac4j.forge.git;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * Makes git run the user's {@code ssh} in batch mode, over one shared connection for each remote.
 */
final class SshSettings {
  /** Chooses the program as git would. Git cannot add options to it, so this wraps it. */
  private static final String PROGRAM =
      "run() { eval \"${TARMAC_SSH:-$(git config core.sshCommand || echo '\"${GIT_SSH:-ssh}\"')}\""
          + " '\"$@\"'; }; run ";

  private SshSettings() {}

  static GitCommand apply(
      GitCommand git, RemoteUrl url, Duration maxSilence, Map<String, String> environment)
      throws IOException {
    var options = new ArrayList<String>();
    options.add("-oBatchMode=yes");
    options.add("-oConnectTimeout=" + maxSilence.toSeconds());
    options.add("-oServerAliveInterval=" + Math.max(1, maxSilence.toSeconds() / 4));
    Path key = url.remote().sshKey();
    if (key != null) {
      key = url.isSsh() ? usable(key) : key;
      options.addAll(List.of("-oIdentitiesOnly=yes", "-oIdentityFile=" + configValue(key)));
    }
    addOtherHome(options, environment.getOrDefault("HOME", ""), key == null);
    if (url.isSsh()) {
      shareConnection(options, url.forGit() + environment.get("SSH_AUTH_SOCK"));
    }
    return git.env("TARMAC_SSH", environment.getOrDefault("GIT_SSH_COMMAND", ""))
        .env("GIT_SSH_VARIANT", "ssh")
        .env(
            "GIT_SSH_COMMAND",
            PROGRAM + options.stream().map(SshSettings::quote).collect(joining(" ")));
  }

  /**
   * OpenSSH refuses a key that others may read, as a mounted secret often is, so it gets a copy.
   */
  private static Path usable(Path key) throws IOException {
    if (!Files.isReadable(key)) {
      throw new IOException("cannot read ssh_key " + key);
    } else if (PosixFilePermissions.toString(Files.getPosixFilePermissions(key))
        .endsWith("------")) {
      return key;
    }
    byte[] content = Files.readAllBytes(key);
    Path copy = RuntimeDirectory.get().resolve("key-" + UUID.nameUUIDFromBytes(content));
    Path draft = Files.write(Files.createTempFile(RuntimeDirectory.get(), "key", null), content);
    return Files.move(draft, copy, StandardCopyOption.ATOMIC_MOVE);
  }

  /**
   * OpenSSH ignores {@code HOME}, but a service's keys are often in one that is not the account's.
   */
  private static void addOtherHome(List<String> options, String home, boolean withKeys) {
    Path files = Path.of(home, ".ssh");
    if (!files.isAbsolute()
        || !Files.isDirectory(files)
        || files.equals(Path.of(System.getProperty("user.home"), ".ssh"))) {
      return;
    }
    if (Files.exists(files.resolve("config"))) {
      options.add("-F" + files.resolve("config"));
    }
    if (Files.exists(files.resolve("known_hosts"))) {
      options.add("-oUserKnownHostsFile=" + configValue(files.resolve("known_hosts")));
    }
    for (String name : List.of("id_rsa", "id_ecdsa", "id_ed25519")) {
      if (withKeys && Files.exists(files.resolve(name))) {
        options.add("-oIdentityFile=" + configValue(files.resolve(name)));
      }
    }
  }

  /** The socket's name covers all that decides the login, so that no remote borrows another's. */
  private static void shareConnection(List<String> options, String login) {
    String name =
        UUID.nameUUIDFromBytes((login + options).getBytes(StandardCharsets.UTF_8)).toString();
    try {
      Path socket = RuntimeDirectory.get().resolve(name.substring(0, 8) + "%C");
      options.addAll(
          List.of("-oControlMaster=auto", "-oControlPersist=30", "-oControlPath=" + socket));
    } catch (IOException ignored) {
      // Without a writable /tmp, each command makes its own connection.
    }
  }

  private static String configValue(Path file) {
    return '"' + file.toAbsolutePath().toString().replace("%", "%%").replace("\"", "\\\"") + '"';
  }

  private static String quote(String word) {
    return "'" + word.replace("'", "'\\''") + "'";
  }
}

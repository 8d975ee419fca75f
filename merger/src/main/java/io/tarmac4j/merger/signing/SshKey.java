package io.tarmac4j.merger.signing;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.jgit.api.errors.GitAPIException;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.GpgConfig;
import org.eclipse.jgit.lib.GpgSignature;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.signing.ssh.SshSignerFactory;

/** An SSH private key, which signs as {@code ssh-keygen -Y sign} does. */
record SshKey(Path file) implements SigningKey {
  @Override
  public String describe() {
    return "the SSH key " + file;
  }

  @Override
  public GpgSignature sign(byte[] commit) {
    try {
      return file.toString().matches("\\S*") ? signWith(file, commit) : signByLink(commit);
    } catch (IOException | GitAPIException | RuntimeException e) {
      throw new ConfigException(
          "cannot sign with signing_key %s, which must have no passphrase: %s"
              .formatted(file, ErrorMessages.describe(e)));
    }
  }

  /** JGit may take a path with spaces for the text of a public key. */
  private GpgSignature signByLink(byte[] commit) throws IOException, GitAPIException {
    Path directory = Files.createTempDirectory("tarmac-key");
    Path link = directory.resolve("key");
    try {
      return signWith(Files.createSymbolicLink(link, file), commit);
    } finally {
      Files.deleteIfExists(link);
      Files.delete(directory);
    }
  }

  private static GpgSignature signWith(Path key, byte[] commit)
      throws IOException, GitAPIException {
    var anyone = new PersonIdent("Tarmac", "tarmac@localhost");
    return new SshSignerFactory()
        .create()
        .sign(null, new GpgConfig(new Config()), commit, anyone, key.toString(), null);
  }
}

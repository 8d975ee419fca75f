package io.tarmac4j.merger.signing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.ConfigException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.jgit.lib.GpgSignature;

/** A private key, SSH or OpenPGP, in a file with no passphrase. */
public sealed interface SigningKey permits SshKey, OpenPgpKey {
  /** Reads a key, or throws a {@link ConfigException} that says what to fix. */
  static SigningKey read(Path file) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(1 << 20);
    } catch (IOException e) {
      throw new ConfigException("cannot read signing_key: " + ErrorMessages.describe(e));
    }
    String text = new String(bytes, ISO_8859_1);
    // Every OpenPGP packet begins with its top bit set.
    if (text.contains("-----BEGIN PGP") || (bytes.length > 0 && bytes[0] < 0)) {
      return OpenPgpKey.read(file, bytes);
    } else if (text.contains("PRIVATE KEY-----")) {
      return new SshKey(file);
    }
    throw new ConfigException("signing_key " + file + " is not an SSH or OpenPGP private key");
  }

  /** The kind of key, for messages. */
  String describe();

  /** Signs a commit's bytes, or throws a {@link ConfigException}. */
  GpgSignature sign(byte[] commit);
}

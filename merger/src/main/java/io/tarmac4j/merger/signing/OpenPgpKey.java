package io.tarmac4j.merger.signing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.ConfigException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import org.bouncycastle.bcpg.ArmoredOutputStream;
import org.bouncycastle.bcpg.BCPGOutputStream;
import org.bouncycastle.bcpg.PacketFormat;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.api.OpenPGPDetachedSignatureGenerator;
import org.bouncycastle.openpgp.api.OpenPGPKey;
import org.bouncycastle.openpgp.api.OpenPGPKeyReader;
import org.eclipse.jgit.lib.GpgSignature;

/** An exported OpenPGP secret key. JGit's own signer reads only GnuPG's home, not such a file. */
record OpenPgpKey(Path file, OpenPGPKey key) implements SigningKey {
  static OpenPgpKey read(Path file, byte[] bytes) {
    try {
      return new OpenPgpKey(file, new OpenPGPKeyReader().parseKey(bytes));
    } catch (IOException | RuntimeException e) {
      throw new ConfigException(
          "signing_key %s is not the output of gpg --export-secret-keys: %s"
              .formatted(file, ErrorMessages.describe(e)));
    }
  }

  @Override
  public String describe() {
    return "the OpenPGP key " + key.getKeyIdentifier();
  }

  @Override
  public GpgSignature sign(byte[] commit) {
    var armored = new ByteArrayOutputStream();
    try (var armor = ArmoredOutputStream.builder().clearHeaders().build(armored);
        var packets = new BCPGOutputStream(armor, PacketFormat.CURRENT)) {
      new OpenPGPDetachedSignatureGenerator()
          .addSigningKey(key)
          .sign(new ByteArrayInputStream(commit))
          .get(0)
          .getSignature()
          .encode(packets);
    } catch (IOException | PGPException | RuntimeException e) {
      throw new ConfigException(
          "cannot sign with signing_key %s, which must be valid and have no passphrase: %s"
              .formatted(file, ErrorMessages.describe(e)));
    }
    return new GpgSignature(armored.toString(UTF_8).strip().getBytes(UTF_8));
  }
}

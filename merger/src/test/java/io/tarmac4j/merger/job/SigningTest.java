package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.merger.Merger;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SigningTest extends MergerStory {
  @ParameterizedTest
  @CsvSource({"ed25519, key", "ecdsa, the bots signing key"})
  void gitVerifiesEveryCommitSignedWithAnSshKey(String type, String name) throws Exception {
    Path key = temp.resolve(name);
    program("ssh-keygen", "-q", "-t", type, "-N", "", "-f", key.toString());
    Path publicKey = temp.resolve(name + ".pub");
    Path signers =
        Files.writeString(
            temp.resolve("signers"), "bot@example.org " + Files.readString(publicKey));
    Files.delete(publicKey);
    configure("merge_method = rebase\nsigning_key = " + key);

    land(forge.propose("parser").file("more", "more").approve());

    GitCommand git = remote.git().config("gpg.ssh.allowedSignersFile", signers.toString());
    assertThat(git.run("verify-commit", "main", "main~1").orThrow().errors())
        .contains("Good \"git\" signature for bot@example.org");
    assertThat(Merger.checkSigningKey(target()))
        .contains("commits are signed with the SSH key " + key);
  }

  @Test
  void gitVerifiesACommitSignedWithAnOpenPgpKey() throws Exception {
    Path key = temp.resolve("key.asc");
    Programs.require("gpg");
    Files.createDirectory(
        gnupg(),
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    try {
      program(
          "gpg",
          "--batch",
          "--passphrase",
          "",
          "--quick-gen-key",
          "Bot <bot@example.org>",
          "ed25519");
      program("gpg", "--batch", "--armor", "--output", key.toString(), "--export-secret-keys");
      configure("signing_key = " + key);

      land(forge.propose("parser").approve());

      GitCommand git = remote.git().env("GNUPGHOME", gnupg().toString());
      assertThat(git.run("verify-commit", "main").orThrow().errors()).contains("Good signature");
      assertThat(Merger.checkSigningKey(target()).orElseThrow()).contains("OpenPGP");
    } finally {
      program("gpgconf", "--kill", "gpg-agent");
    }
  }

  @Test
  void aKeyWithAPassphraseIsRefusedClearlyAndNothingLandsUnsigned() throws Exception {
    Job.Land job = passed(forge.propose("parser").approve());
    Path key = temp.resolve("key");
    program(
        "ssh-keygen", "-q", "-t", "ed25519", "-a", "1", "-N", "open sesame", "-f", key.toString());
    configure("signing_key = " + key);

    assertThatThrownBy(() -> Merger.checkSigningKey(target()))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("passphrase");
    assertThat(run(job)).isInstanceOf(Outcome.Outage.class);
    assertThat(forge.landed()).isEmpty();
  }

  @Test
  void whatIsNoKeyStopsABuildAtItsStart() throws IOException {
    configure("signing_key = " + Files.writeString(temp.resolve("key.pub"), "ssh-ed25519 AAAA"));

    assertThat(as(Outcome.Outage.class, build()).reason())
        .contains("not an SSH or OpenPGP private key");
  }

  private Path gnupg() {
    return temp.resolve("gnupg");
  }

  private void program(String name, String... arguments) throws Exception {
    var command = new ArrayList<>(List.of(Programs.require(name).toString()));
    command.addAll(List.of(arguments));
    Path output = temp.resolve("output");
    var builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
    builder.environment().put("GNUPGHOME", gnupg().toString());
    int status = builder.start().waitFor();
    assertThat(status).as(Files.readString(output)).isZero();
  }
}

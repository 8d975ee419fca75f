package io.tarmac4j.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.testing.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The archive, unpacked outside the checkout and used by someone who is not root. */
class DistributionIT extends Story {
  @Test
  void itRunsTheDemoAndLandsABranch() throws Exception {
    Path installed = unpack();
    Path link = Files.createSymbolicLink(temp.resolve("tarmac"), installed.resolve("bin/tarmac"));
    bot.configure(forge.section() + "\nverify_command = test $(id -u) != 0");
    var parser = forge.propose("parser").approve();
    // Read-only, as an installation by another user is; which also spares the one-time preparation.
    Files.setPosixFilePermissions(
        installed.resolve("lib"), PosixFilePermissions.fromString("r-xr-xr-x"));
    if (System.getProperty("user.name").equals("root")) {
      shell("chown", "-R", "65534:65534", temp.toString());
      bot.launcher(
          Programs.require("setpriv").toString(),
          "--reuid=65534",
          "--regid=65534",
          "--clear-groups",
          link.toString());
    } else {
      bot.launcher(link.toString());
    }

    assertThat(bot.succeed("demo").out())
        .containsPattern("abacus: Demo Author main \\* r")
        .contains("Landed 2", "Rejected 2");
    bot.merge();

    assertThat(forge.landed()).containsExactly(parser);
    assertThat(installed.resolve("share/man/man1/tarmac.1")).content().contains("dry\\-run");
    assertThat(installed.resolve("share/bash-completion/completions/tarmac"))
        .content()
        .contains("--dry-run");
    assertThat(
            Config.load(Dirs.of(Map.of(), installed.resolve("share/examples/tarmac.conf")))
                .warnings())
        .isEmpty();
  }

  @Test
  void itsManualHasNoDeadLinkAndItsReadmeNamesItsOwnPaths() throws Exception {
    Path installed = unpack();
    String readme = Files.readString(installed.resolve("README.md"));

    assertThat(new Manual(installed).deadLinks()).isEmpty();
    assertThat(readme).doesNotContain("deploy/", "mvn ");
    assertThat(Manual.find("`((?:bin|lib|share|docs)/[^` ]*)", readme))
        .isNotEmpty()
        .allSatisfy(path -> assertThat(installed.resolve(path)).exists());
  }

  @Test
  void systemdAcceptsTheUnits() throws Exception {
    String analyze = Programs.require("systemd-analyze").toString();
    for (String unit : List.of("tarmac.service", "tarmac@.service")) {
      String text = Files.readString(Bot.CHECKOUT.resolve("deploy/systemd").resolve(unit));
      Path copy =
          Bot.write(
              temp.resolve(unit.replace("@", "@merger")),
              text.replace("/opt/tarmac4j", Bot.CHECKOUT + "/deploy"));

      assertThat(shell(analyze, "verify", "--man=no", copy.toString())).doesNotContain("tarmac");
    }
  }

  private Path unpack() throws Exception {
    String name = System.getProperty("tarmac.distribution");
    shell(
        "tar",
        "-xzf",
        Bot.CHECKOUT.resolve("deploy/target/" + name + ".tar.gz").toString(),
        "-C",
        temp.toString());
    return temp.resolve(name);
  }

  private static String shell(String... command) throws Exception {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}

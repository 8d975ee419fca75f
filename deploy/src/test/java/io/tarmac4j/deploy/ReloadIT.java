package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Status;
import io.tarmac4j.model.testing.Programs;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** SIGHUP, sent to {@code tarmac serve}. */
class ReloadIT extends Story {
  @Test
  void aBadFileChangesNothingAndNewRulesJudgeTheBuildThatWasRunning() throws Exception {
    String lax = "verify_command = " + held();
    target(lax);
    var bad = forge.propose("bad").approve();
    var good = forge.propose("good").approve();
    // As nohup does.
    bot.launcher(
        "env", "--ignore-signal=HUP", Bot.CHECKOUT.resolve("deploy/bin/tarmac").toString());
    Run serve = bot.serve();
    awaitFile("building");

    target(lax + "\nbatch_size = many");
    reload(serve, "the old config stays in force");
    assertThat(serve.err()).contains("batch_size");

    target(lax);
    String text = Files.readString(bot.dirs().configFile());
    Bot.write(
        bot.dirs().configFile(), text.replace(":" + bot.brokerPort(), ":" + Programs.freePort()));
    reload(serve, "the settings in force are the same");
    assertThat(serve.err()).contains("broker_listen needs a restart").doesNotContain("ended after");

    target("verify_command = test ! -e bad.txt");
    reload(serve, "reloaded " + bot.dirs().configFile() + "\n");
    touch("go");
    awaitStatus(good, Status.MERGED);
    awaitStatus(bad, Status.NEEDS_REVIEW);
    assertThat(forge.landed()).containsExactly(good);
    bot.healthy(serve);
    assertThat(serve.stop().status()).isZero();
    assertThat(serve.err()).containsOnlyOnce("WARN");
  }

  private void reload(Run service, String logged) throws Exception {
    service.signal("HUP");
    bot.until(logged, () -> service.err().contains(logged));
  }
}

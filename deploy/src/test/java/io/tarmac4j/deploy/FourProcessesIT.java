package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Status;
import org.junit.jupiter.api.Test;

/** Broker, router, merger and notifier, each a process of its own. */
class FourProcessesIT extends Story {
  @Test
  void theyStartInAnyOrderAndOutliveOneAnother() {
    target("verify_command = " + held());
    touch("go");
    var first = forge.propose("first").approve();
    Run notifier = bot.start("notifier");
    Run merger = bot.start("merger");
    Run router = bot.start("router");
    bot.until("the router to wait for the broker", () -> router.err().contains("is running"));
    Run broker = bot.start("broker");

    awaitStatus(first, Status.MERGED);
    bot.until("the announcement", () -> notifier.out().contains("Add first"));

    bot.succeed("request", "pause", "for", "lunch");
    broker.kill();
    router.kill();
    bot.start("broker");
    bot.healthy(bot.start("router"));
    assertThat(bot.succeed("status").out()).contains("for lunch");
    assertThat(bot.run("router").err()).contains("several routers need a database_url");

    assertThat(temp.resolve("go").toFile().delete() && temp.resolve("building").toFile().delete())
        .isTrue();
    trunk.commit("second").file("second.txt", "2").message("Add second").push();
    bot.succeed("request", "land", "second");
    bot.succeed("request", "resume");
    awaitFile("building");
    assertThat(merger.stop().status()).as("%s", merger).isZero();
    touch("go");
    bot.start("merger");

    var second = forge.proposal("second");
    awaitStatus(second, Status.MERGED);
    assertThat(forge.landed()).containsExactly(first, second);
    assertThat(second.comments()).isEmpty();
    bot.until("the announcement", () -> notifier.out().contains("Add second"));
  }
}

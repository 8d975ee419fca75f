package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.deploy.broker.OutsideArtemis;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.testing.Programs;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The built program on an Artemis that runs from deploy/artemis/broker.xml, over TLS. */
class OutsideBrokerIT extends Story {
  private final int first = Programs.freePort();
  private final int second = Programs.freePort();
  private OutsideArtemis artemis;

  @BeforeEach
  void makeKeys() throws Exception {
    artemis = new OutsideArtemis(temp.resolve("artemis"));
  }

  @AfterEach
  void stopArtemis() throws Exception {
    artemis.stop();
  }

  private void configure(String options, String password) {
    bot.configure(
        """
        [Tarmac]
        sandbox = none
        broker_url = (tcp://127.0.0.1:%d,tcp://127.0.0.1:%d)?%s
        broker_password = %s
        %sverify_command = %s
        """
            .formatted(
                first,
                second,
                options,
                password,
                forge.section(),
                held().replace("TEMP", temp.toString())));
  }

  private String tls() {
    return "ha=true&sslEnabled=true&trustStorePath=%s&trustStorePassword=%s"
        .formatted(artemis.trustStore(), OutsideArtemis.STORE_PASSWORD);
  }

  @Test
  void proposalsLandThroughItAndThroughItsSuccessor() throws Exception {
    configure(tls(), OutsideArtemis.PASSWORD);
    touch("go");
    var early = forge.propose("early").approve();
    Run serve = bot.start("serve");
    bot.until("the outage to be named", () -> !Logs.warnings(serve).isEmpty());

    artemis.startWithoutMatrix(first);
    awaitStatus(early, Status.MERGED);
    bot.succeed("check");

    Files.delete(temp.resolve("go"));
    Files.delete(temp.resolve("building"));
    var late = forge.propose("late");
    Run request = bot.succeed("request", "land", "late");
    awaitFile("building");
    artemis.stop();
    touch("go");
    artemis.start(second);

    awaitStatus(late, Status.MERGED);
    bot.until("the announcement", () -> serve.out().contains("Add late"));
    assertThat(forge.landed()).containsExactly(early, late);
    Run check = bot.succeed("check");
    assertThat(check.out())
        .contains("takes the login, and has 0 dead letters", "a router answers at");

    artemis.stop();
    assertThat(serve.stop().status()).as("%s", serve).isZero();
    Logs.assertCalm(serve);
    assertThat(Logs.warnings(serve))
        .as("a line for each outage")
        .filteredOn(line -> line.startsWith("WARN no broker answers at 127.0.0.1:" + first))
        .hasSizeBetween(1, 3);
    for (Run run : List.of(serve, request, check)) {
      assertThat(run.out() + run.err()).doesNotContain("s3cr3t");
    }
  }

  @Test
  void eachMistakeIsNamedAndNoPasswordIs() throws Exception {
    artemis.start(second);

    configure(tls(), "s3cr3t-but-wrong");
    assertThat(failure()).contains("refuses the login; check broker_user and broker_password");

    configure("sslEnabled=true", OutsideArtemis.PASSWORD);
    assertThat(failure()).contains("certification path");

    configure(tls() + "-wrong", OutsideArtemis.PASSWORD);
    assertThat(failure()).contains("password was incorrect");

    artemis.dropDivert("to-tarmac.reactions.status");
    configure(tls(), OutsideArtemis.PASSWORD);
    assertThat(bot.run("check").out())
        .containsPattern("FAIL broker: .* drops events.*: to-tarmac.reactions.status\n");

    configure(tls() + "%zz", OutsideArtemis.PASSWORD);
    assertThat(failure()).contains("broker_url is no Artemis URL").doesNotContain("%zz");
  }

  private String failure() {
    Run run = bot.run("status", "--debug");
    assertThat(run.status()).as("%s", run).isNotZero();
    assertThat(run.out() + run.err()).doesNotContain("s3cr3t");
    return run.err();
  }
}

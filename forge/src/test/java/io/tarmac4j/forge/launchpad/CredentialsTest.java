package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.Kind.CREDENTIALS;
import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static io.tarmac4j.forge.ForgeException.Kind.TRANSIENT;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.tarmac4j.forge.launchpad.api.OAuthLogin;
import io.tarmac4j.forge.launchpad.fake.Call;
import io.tarmac4j.forge.launchpad.fake.FakeLaunchpad;
import io.tarmac4j.model.Change;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class CredentialsTest extends OnLaunchpad {
  @Test
  void expiredCredentialsSayWhatToDoAndNewOnesNeedNoRestart() throws IOException {
    launchpad.expireCredentials();

    assertFault(CREDENTIALS, forge::approved)
        .isEqualTo(
            "Launchpad no longer accepts the credentials in %s (Expired token): run `tarmac authenticate`",
            widget.dirs.credentials());
    assertThat(launchpad.takeCalls()).hasSize(1);

    launchpad.writeCredentials(widget.dirs.credentials());
    assertThat(forge.approved()).isEmpty();
  }

  @Test
  void expiryIsNeverTakenForAMissingProposal() {
    Change change = read(widget.propose("fix").approve(widget.bo)).change();
    launchpad.expireCredentials();

    assertFault(CREDENTIALS, () -> forge.find(change)).contains("Expired token");
  }

  @Test
  void aMissingOrEmptyTokenIsNeverSentAsAnonymous() throws IOException {
    Path file = widget.dirs.credentials();
    Files.writeString(
        file, Files.readString(file).replaceFirst("access_token = .*", "access_token ="));
    assertFault(CREDENTIALS, forge::approved).contains("no access_token", "tarmac authenticate");

    Files.delete(file);
    assertFault(CREDENTIALS, forge::approved).contains(file.toString(), "tarmac authenticate");
    assertThat(launchpad.takeCalls()).isEmpty();
  }

  @Test
  void aFileThatPassedThroughAnEditorStillReads() throws IOException {
    Path file = widget.dirs.credentials();
    Files.writeString(
        file,
        "\uFEFF# ours\r\n" + Files.readString(file).replace(" = ", "=").replace("\n", " \r\n"));

    assertThat(forge.check()).contains("~lander");
  }

  @Test
  void nothingIsSentOutsideTheApiRoot() {
    try (var elsewhere = new FakeLaunchpad()) {
      Predicate<Call> poll = call -> call.operation().equals("getMergeProposals");
      for (String link :
          List.of(elsewhere.apiRoot() + "people", launchpad.apiRoot() + "../web/x")) {
        launchpad
            .faults()
            .answer("{\"entries\": [], \"next_collection_link\": \"" + link + "\"}", poll);
        assertFault(PERMANENT, forge::approved).contains("outside launchpad_api");
        launchpad.faults().clear();

        launchpad.faults().redirect(link, poll);
        assertFault(PERMANENT, forge::approved).contains("outside launchpad_api");
        launchpad.faults().clear();
      }
      assertThat(elsewhere.takeCalls()).isEmpty();
      assertThat(launchpad.takeCalls()).allMatch(call -> call.path().startsWith("/devel/"));
    }
  }

  @Test
  void aWebPageInPlaceOfJsonIsAnOutage() {
    launchpad.faults().answer("<html>Down for maintenance</html>", any -> true);

    assertFault(TRANSIENT, forge::approved).contains("not JSON", "launchpad_api");
  }

  @Test
  void authenticationWaitsForTheGrantAndLogsNoSecret() throws Exception {
    Path file = widget.dirs.credentials();
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
    launchpad.expireCredentials();
    var log = new ListAppender<ILoggingEvent>();
    var wire = (Logger) LoggerFactory.getLogger("io.tarmac4j.http");
    log.start();
    wire.addAppender(log);
    wire.setLevel(Level.TRACE);
    try {
      OAuthLogin authorization = new OAuthLogin(launchpad.webRoot());
      launchpad.faults().fail(503, 1, Call::writes);
      launchpad
          .faults()
          .before(
              call -> log.list.toString().contains("-> 401"),
              () -> launchpad.grant(authorization.address()));

      authorization.awaitGrant(file);

      assertThat(forge.check()).contains("~lander");
    } finally {
      wire.detachAppender(log);
      wire.setLevel(null);
    }
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(file)
        .content()
        .matches(
            "\\[1]\nconsumer_key = Tarmac4J\nconsumer_secret = \naccess_token = .+\naccess_secret = s3cr3t.+\n");
    assertThat(log.list.toString())
        .contains("+access-token -> 401", "people/+me -> 303", "\"display_name\":\"Lander\"")
        .doesNotContain("s3cr3t");
  }

  @Test
  void aRefusalLeavesTheOldFile() {
    OAuthLogin authorization = new OAuthLogin(launchpad.webRoot());
    launchpad.refuse(authorization.address());

    assertFault(PERMANENT, () -> authorization.awaitGrant(widget.dirs.credentials()))
        .contains("refused");
    assertThat(forge.check()).contains("~lander");
  }
}

package io.tarmac4j.forge.launchpad;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.forge.launchpad.fake.FakeLaunchpad;
import io.tarmac4j.forge.launchpad.fake.FakeProposal;
import io.tarmac4j.forge.launchpad.fake.Widget;
import io.tarmac4j.forge.rest.RetrySchedule;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.assertj.core.api.AbstractStringAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A forge for lp:widget on the stand-in, with short pauses and a clock that tests move. */
abstract class OnLaunchpad {
  Widget widget;
  FakeLaunchpad launchpad;
  WebService service;
  Forge forge;
  Instant now = Instant.parse("2026-06-15T12:00:00Z");

  @BeforeEach
  void startLaunchpad(@TempDir Path directory) throws IOException {
    widget = new Widget(directory);
    launchpad = widget.launchpad;
    var hasty = new RetrySchedule(3, Duration.ofMillis(1), Duration.ofMinutes(1));
    service = new WebService(launchpad.apiRoot(), widget.dirs.credentials(), hasty);
    forge = forge("[lp:widget]");
  }

  @AfterEach
  void stopLaunchpad() {
    widget.close();
  }

  Target target(String section) {
    return widget.config(section).targets().get(0);
  }

  Forge forge(String section) {
    return new LaunchpadForge(service, target(section), widget.dirs.cache(), () -> now);
  }

  Proposal read(FakeProposal proposal) {
    return forge.find(proposal.webLink()).orElseThrow();
  }

  static String id(FakeProposal proposal) {
    return Integer.toString(proposal.number());
  }

  /** Checks the kind of fault, and goes on to its message. */
  static AbstractStringAssert<?> assertFault(ForgeException.Kind kind, ThrowingCallable call) {
    ForgeException fault = catchThrowableOfType(ForgeException.class, call);
    assertThat(fault).isNotNull().extracting(ForgeException::kind).isEqualTo(kind);
    return assertThat(fault.getMessage());
  }
}

package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.messages.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Status 126 and 127 blame a proposal only if trunk can run the command. */
class UnrunnableCommandTest extends MergerStory {
  @ParameterizedTest
  @CsvSource({
    "verify_command = pytets, 127",
    "verify_command = ./README, 126",
    "check.unit.command = pytets, 127"
  })
  void aCommandThatTrunkCannotRunEitherHoldsTheProposal(String key, int status) {
    configure(key);

    var held = as(Outcome.Skipped.class, build(forge.propose("good").approve()));

    assertThat(held.stack().layers()).hasSize(1);
    assertThat(held.finding().summary()).contains("status " + status, "on trunk either");
    assertThat(held.finding().comment()).contains(key.substring(key.indexOf('=') + 2));
  }

  @ParameterizedTest
  @ValueSource(strings = {"true", "exit 1"})
  void aProposalThatBreaksTheCommandIsRejected(String onTrunk) {
    remote.commit("main").executable("test", "#!/bin/sh\n" + onTrunk + "\n").push();
    remote.commit("bad").delete("test").push();
    configure("verify_command = ./test");

    var failed = as(Outcome.Failed.class, build(forge.propose("bad").approve()));

    assertThat(failed.finding().summary()).isEqualTo("verify_command failed with status 127");
  }

  @Test
  void anyOtherFailureRejectsWithoutARunOnTrunk() {
    configure("verify_command = echo ran >>" + temp + "/runs; exit 125");

    assertThat(build(forge.propose("bad").approve())).isInstanceOf(Outcome.Failed.class);
    assertThat(temp.resolve("runs")).hasContent("ran");
  }
}

package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.deploy.Tripwire.Step;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.plain.PlainGitForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Json;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code kill -9} at each step between "verified" and "announced". */
@Execution(ExecutionMode.CONCURRENT)
class CrashIT extends Story {
  private static final List<Step> STEPS =
      List.of(
          new Step("verified, and not yet reported", Json.class, "write", "Outcome$Passed;"),
          new Step("the pass is on the broker", Json.class, "read", "\"outcome\":\"passed\""),
          new Step("the landing is on the broker", Json.class, "read", "\"job\":\"land\""),
          new Step("about to push", GitTransport.class, "push", "Branch;"),
          new Step("pushed, and not yet reported", Json.class, "write", "Outcome$Landed;"),
          new Step("the router is storing that it landed", Json.class, "write", "model.Landing;"),
          new Step("the event is on the broker", Json.class, "read", "\"type\":\"landed\""),
          new Step("about to set the status", PlainGitForge.class, "conclude", "Change;"));

  /** Each process first finishes what the last one left, then is killed at the next step. */
  @ParameterizedTest
  @ValueSource(strings = {"merge", "squash", "rebase"})
  void theNextStartFinishesTheJobWithOneLanding(String method) throws Exception {
    target(
        "merge_method = "
            + method
            + "\nverify_command = touch TEMP/building-$TARMAC_PROPOSALS;"
            + " until [ -e TEMP/go-$TARMAC_PROPOSALS ]; do sleep 0.05; done");
    List<TestProposal> proposals = new ArrayList<>();
    List<Run> runs = new ArrayList<>();
    for (Step step : STEPS) {
      var next = forge.propose("p" + proposals.size()).approve();
      Tripwire wire = new Tripwire();
      Run run = bot.env("JAVA_OPTS", wire.option()).start("merge");
      runs.add(run);
      proposals.forEach(earlier -> awaitFinished(earlier, runs));
      awaitFile("building-" + next.id());
      proposals.add(next);

      wire.freezeAt(step, () -> touch("go-" + next.id()));
      run.kill();
    }
    runs.add(bot.env("JAVA_OPTS", "").merge());

    proposals.forEach(proposal -> awaitFinished(proposal, runs));
    assertThat(forge.landed()).isEqualTo(proposals);
    assertThat(trunk.log()).hasSize(1 + proposals.size());
    assertThat(proposals).allMatch(proposal -> proposal.comments().isEmpty());
  }

  private void awaitFinished(TestProposal proposal, List<Run> runs) {
    awaitStatus(proposal, Status.MERGED);
    bot.until(
        "the announcement of " + proposal,
        () ->
            runs.stream()
                .flatMap(run -> run.out().lines())
                .anyMatch(
                    line -> line.startsWith("gadget: ") && line.contains(proposal.id() + ".txt")));
  }
}

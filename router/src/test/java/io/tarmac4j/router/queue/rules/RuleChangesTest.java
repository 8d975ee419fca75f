package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.RulesDigest;
import io.tarmac4j.router.queue.state.QueueState;
import io.tarmac4j.router.simulator.Branch.Trait;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A result counts only under the rules that produced it. */
class RuleChangesTest extends Story {
  private static final RulesDigest LAX = new RulesDigest("lax", null);
  private static final RulesDigest STRICT = new RulesDigest("strict", null);

  @BeforeEach
  void startWithLaxRules() {
    use(LAX);
  }

  @Test
  void jobsCarryTheRulesAndARestartWithTheSameOnesRepeatsNothing() {
    passAndHoldThePush();
    assertThat(job("push a").job().rules()).isEqualTo(LAX);

    restartAndDrain();

    assertThat(built).containsExactly("a");
    assertThat(project.landed()).containsExactly("a");
  }

  @Test
  void passUnderOtherRulesIsBuiltAgain() {
    passAndHoldThePush();
    use(STRICT);
    branch("a").that(Trait.FAILS);

    restartAndDrain();

    assertThat(project.landed()).isEmpty();
    assertThat(rejected()).containsExactly("a");
  }

  @Test
  void failureUnderOtherRulesRejectsNobody() {
    use(STRICT);
    approve("a").that(Trait.FAILS_ONCE);
    poll();
    use(LAX);

    drain();

    assertThat(built).containsExactly("a", "a");
    assertThat(project.landed()).containsExactly("a");
  }

  @Test
  void passStoredWithoutADigestIsBuiltAgain() {
    passAndHoldThePush();
    dropDigests();

    restartAndDrain();

    assertThat(built).containsExactly("a", "a");
    assertThat(project.landed()).containsExactly("a");
  }

  @Test
  void pushMadeWithoutADigestIsRecognised() {
    passAndHoldThePush();
    job("push a").end();
    dropDigests();

    restartAndDrain();

    assertThat(built).containsExactly("a");
    assertThat(events(Event.Type.LANDED)).hasSize(1);
  }

  @Test
  void routerWithoutThePluginsKeepsTheBuildsOfOneThatHasThem() {
    use(new RulesDigest("lax", "plugins"));
    approve("a");
    poll();
    use(LAX);

    drain();

    assertThat(built).containsExactly("a");
  }

  @Test
  void mergerWithOtherRulesIsAWaitThatSaysSo() {
    approve("a");
    poll();

    for (int attempt = 0; attempt < 10; attempt++) {
      pass(Duration.ofMinutes(2));
      rig.end(job("a"), new Outcome.Outage("the configs differ"), Duration.ZERO);
      assertThat(why("a")).contains("the configs differ");
    }
    pass(Duration.ofMinutes(2));
    drain();

    assertThat(project.landed()).containsExactly("a");
  }

  private void use(RulesDigest rules) {
    configure(
        new Policy(
            1,
            1,
            0,
            false,
            Duration.ofHours(4),
            StopCondition.NEVER,
            rules,
            CiPolicy.NONE,
            FreezePolicy.NONE));
  }

  private void passAndHoldThePush() {
    pushesWait = true;
    approve("a");
    poll();
    finish("a");
  }

  private void restartAndDrain() {
    pushesWait = false;
    tell(new Input.ServiceStarted());
    drain();
  }

  /** Leaves the state as version 0.1 stored it. */
  private void dropDigests() {
    var stored = (ObjectNode) Json.object(Json.write(rig.state));
    stored.remove("rules");
    stored.get("flights").forEach(job -> ((ObjectNode) job).remove("pass"));
    rig.state = Json.read(stored.toString(), QueueState.class);
  }
}

package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.messages.Asker;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Push;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What events carry so that chat can tell the right people, briefly. */
class AskersTest extends Story {
  private static final Asker GRACE = new Asker("grace", "#dev");
  private static final Asker ALAN = new Asker("alan", "alan");

  @Test
  void allWhoAskedOutlastPollsAndLaterApprovals() {
    ask("a", GRACE);
    poll();
    ask("a", ALAN);
    poll();

    drain();

    assertThat(events(Event.Type.LANDED))
        .singleElement()
        .satisfies(
            landed -> {
              assertThat(landed.askers()).containsExactlyInAnyOrder(GRACE, ALAN);
              assertThat(landed.author()).isEqualTo("ada");
              assertThat(landed.push()).isNull();
            });
  }

  @Test
  void theLandingsOfOnePushAreNumberedAndTheLastNamesThemAll() {
    configure(AUTO, 1);
    tell(new Input.Pause("ada", null));
    ask("a", GRACE);
    ask("b", ALAN);
    tell(new Input.Resume("ada"));

    drain();

    assertThat(events(Event.Type.LANDED))
        .extracting(Event::push)
        .containsExactly(
            new Push(1, 2, List.of(), List.of()),
            new Push(2, 2, List.of("a", "b"), List.of(GRACE, ALAN)));
  }

  private void ask(String name, Asker asker) {
    var candidate = project.candidate(approve(name)).askedBy(List.of(asker));
    tell(new Input.Approved(candidate, null, asker.name()));
  }
}

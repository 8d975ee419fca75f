package io.tarmac4j.model.messages;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.testing.RouteTest;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class AddressesTest extends RouteTest {
  @Test
  void anEventReachesOnlyTheReactionsThatWantIt() {
    Event drained =
        Event.of("e1", Event.Type.DRAINED, "git:gadget", Instant.EPOCH).count(2).build();

    publish(drained);

    assertThat(receive(Addresses.Reaction.RECIPES.address(), Event.class)).isEqualTo(drained);
    assertThat(receive(Addresses.Reaction.PLUGINS.address(), Event.class)).isEqualTo(drained);
    assertThat(depth(Addresses.Reaction.STATUS.address())).isZero();
  }
}

package io.tarmac4j.model.messages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** {@code alone} and a pause's priority, in chat and in JSON. */
class RequestOptionsTest {
  private final Config config =
      Config.parse("[git:gadget]\nurl = /srv/gadget.git", Dirs.under(Path.of("/nowhere")));

  @Test
  void aloneFollowsTheProposal() {
    Request request = chat("!land gadget fix alone abc123 p=2");
    assertThat(request)
        .extracting(Request::alone, Request::commit, Request::priority)
        .containsExactly(true, "abc123", 2);
    assertThat(Request.parse(Json.write(request.from("ada", null))).alone()).isTrue();
    assertThat(chat("!land alone"))
        .extracting(Request::proposal, Request::alone)
        .containsExactly("alone", null);
    assertThatThrownBy(() -> chat("!try fix alone")).hasMessageContaining("did not expect");
  }

  @Test
  void aloneIsABooleanAndFalseLeavesAStoredRequestAsItWas() {
    String json = "{\"command\": \"land\", \"proposal\": \"fix\", \"alone\": %s}";
    assertThat(Json.write(Request.parse(json.formatted(false)))).doesNotContain("alone");
    assertThatThrownBy(() -> Request.parse(json.formatted("\"yes\"")))
        .hasMessageContaining("true or false");
  }

  @Test
  void aPausesPriorityComesBeforeItsReason() {
    assertThat(chat("!pause gadget p=5 only p=9 fixes"))
        .extracting(Request::priority, Request::reason)
        .containsExactly(5, "only p=9 fixes");
    assertThat(chat("!pause see p=9").priority()).isNull();
    assertThatThrownBy(() -> chat("!pause p=high")).hasMessageContaining("whole number");
  }

  private Request chat(String line) {
    return ChatCommand.parse(line, config).orElseThrow();
  }
}

package io.tarmac4j.router.queue.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.router.queue.state.QueueState;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** Users' databases hold queues like this one. Never edit the sample: add one for a new format. */
class StoredFormatTest extends Story {
  @Test
  void aQueueInFormatOneOpensWhole() throws IOException {
    String stored;
    try (var in = getClass().getResourceAsStream("format-1.json")) {
      stored = new String(in.readAllBytes(), UTF_8);
    }

    rig.state = Json.read(stored, QueueState.class);

    assertKept(Json.object(stored), Json.object(Json.write(rig.state)), "");
    assertThat(rig.view().entries()).hasSize(4);
    assertThat(why("a")).isEqualTo("landing");
  }

  private static void assertKept(JsonNode old, JsonNode now, String path) {
    if (old.isValueNode()) {
      assertThat(now).as(path).isEqualTo(old);
    }
    old.properties()
        .forEach(it -> assertKept(it.getValue(), now.path(it.getKey()), path + "/" + it.getKey()));
    for (int i = 0; old.isArray() && i < old.size(); i++) {
      assertKept(old.get(i), now.path(i), path + "/" + i);
    }
  }
}

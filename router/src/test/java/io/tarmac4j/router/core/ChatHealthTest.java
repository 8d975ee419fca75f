package io.tarmac4j.router.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Report.ChatStatus;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ChatHealthTest {
  private Instant now = Instant.EPOCH;

  @Test
  void aNickInUseIsTroubleUnlessALiveNotifierHasIt() {
    Target target = Config.parse("[lp:widget]", Dirs.under(Path.of("unused"))).targets().get(0);
    var waiting = new ChatStatus("b", "IRC", false, Map.of("lp:widget", "the nick is in use"));
    var health = new ChatHealth(() -> now);
    health.hear(new ChatStatus("a", "IRC", true, Map.of()));
    now = now.plusSeconds(15);
    health.hear(waiting);
    assertThat(health.trouble(target)).isEmpty();

    now = now.plusSeconds(15);
    assertThat(health.trouble(target)).contains("IRC: the nick is in use");
  }
}

package io.tarmac4j.notifier.chat.irc;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SendQueueTest {
  private Duration clock = Duration.ZERO;
  private final SendQueue queue = new SendQueue(Duration.ofSeconds(1), () -> clock.toNanos());

  @Test
  void sendsABurstAndThenALineASecond() {
    queue.announce(Collections.nCopies(50, "news"));

    assertThat(sentAfter(0)).hasSize(SendQueue.BURST);
    assertThat(sentAfter(2)).hasSize(2);
    assertThat(sentAfter(3600)).hasSize(SendQueue.BURST);
  }

  @Test
  void repliesOvertakeABacklogAndTheProtocolWaitsForNothing() {
    queue.announce(Collections.nCopies(50, "news"));
    sentAfter(0);

    queue.reply("answer");
    queue.now("PONG :x");

    assertThat(sentAfter(0)).containsExactly("PONG :x");
    assertThat(sentAfter(2)).containsExactly("answer", "news");
  }

  private List<String> sentAfter(int seconds) {
    clock = clock.plusSeconds(seconds);
    return Stream.generate(queue::poll).takeWhile(Objects::nonNull).toList();
  }
}

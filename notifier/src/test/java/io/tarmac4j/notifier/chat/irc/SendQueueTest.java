package io.tarmac4j.notifier.chat.irc;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.notifier.chat.irc.SendQueue.Outgoing;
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
    queue.announce(Collections.nCopies(50, Outgoing.of("news")));

    assertThat(sentAfter(0)).hasSize(SendQueue.BURST);
    assertThat(sentAfter(2)).hasSize(2);
    assertThat(sentAfter(3600)).hasSize(SendQueue.BURST);
  }

  @Test
  void repliesOvertakeABacklogAndAPongWaitsForNothing() {
    queue.announce(Collections.nCopies(50, Outgoing.of("news")));
    sentAfter(0);

    queue.reply(Outgoing.of("answer"));
    queue.now("PONG :x");

    assertThat(sentAfter(0)).containsExactly("PONG :x");
    assertThat(sentAfter(2)).containsExactly("answer", "news");
  }

  @Test
  void queriesAndJoinsArePacedAtTheirCost() {
    for (int i = 0; i < 10; i++) {
      queue.reply(Outgoing.of("WHOIS ada"));
      queue.protocol("JOIN #c" + i, "PING :" + i);
    }

    assertThat(sentAfter(0)).containsExactly("JOIN #c0", "PING :0", "JOIN #c1", "PING :1");
    assertThat(sentAfter(1)).containsExactly("JOIN #c2", "PING :2");
  }

  @Test
  void aReplyOvertakesJoinsThatAreTriedAgain() {
    for (int i = 0; i < 10; i++) {
      queue.retry("JOIN #c" + i, "PING :" + i);
    }
    sentAfter(0);

    queue.reply(Outgoing.of("answer"));

    assertThat(sentAfter(0)).containsExactly("answer");
  }

  private List<String> sentAfter(int seconds) {
    clock = clock.plusSeconds(seconds);
    return Stream.generate(queue::poll)
        .takeWhile(Objects::nonNull)
        .flatMap(next -> next.lines().stream())
        .toList();
  }
}

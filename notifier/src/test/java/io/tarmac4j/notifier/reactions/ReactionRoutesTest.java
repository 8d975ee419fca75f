package io.tarmac4j.notifier.reactions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.ForgeException.Kind;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.testing.RouteTest;
import io.tarmac4j.notifier.testing.Chatter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class ReactionRoutesTest extends RouteTest {
  private static final Address QUEUE = Addresses.Reaction.BUGS.address();

  private final List<String> tried = new CopyOnWriteArrayList<>();
  private volatile Consumer<Event> behaviour = event -> {};

  @Override
  protected RouteBuilder createRouteBuilder() {
    var config =
        Config.parse("[lp:a]\ngit_token = hunter2hunter2\n[lp:b]", Dirs.under(Path.of("unused")));
    Reaction reaction =
        (event, target) -> {
          tried.add(event.id());
          behaviour.accept(event);
        };
    return new RouteBuilder() {
      @Override
      public void configure() {
        new ReactionRoutes(config, Duration.ofMillis(50))
            .add(this, Addresses.Reaction.BUGS, reaction);
      }
    };
  }

  @Test
  void anOutageUsesUpNoAttemptsAndIsLoggedOnce() {
    var log = new ListAppender<ILoggingEvent>();
    log.start();
    ((Logger) LoggerFactory.getLogger(RetryPolicy.class)).addAppender(log);
    behaviour =
        event -> {
          if (tried.size() < 3 * RetryPolicy.MAX_FAULTS) {
            throw new ForgeException(Kind.CREDENTIALS, "the login has expired");
          }
        };

    publish(event("1", "lp:a"));

    awaitDrained();
    assertThat(tried).hasSize(3 * RetryPolicy.MAX_FAULTS);
    assertThat(depth(Addresses.DEAD_LETTERS)).isZero();
    assertThat(log.list)
        .filteredOn(line -> line.getFormattedMessage().contains("expired"))
        .hasSize(1);
  }

  @Test
  void aTargetThatHangsHoldsUpNoOther() {
    var mended = new CompletableFuture<Boolean>();
    behaviour = event -> assertThat(event.target().equals("lp:b") || mended.join()).isTrue();

    List.of("a1", "a2", "a3").forEach(id -> publish(event(id, "lp:a")));
    publish(event("b1", "lp:b"));

    try {
      await().atMost(Chatter.PATIENCE).until(() -> tried.contains("b1"));
      assertThat(tried).hasSize(2);
    } finally {
      mended.complete(true);
    }
    awaitDrained();
    assertThat(tried).containsExactlyInAnyOrder("a1", "a2", "a3", "b1");
  }

  @Test
  void aPermanentFaultIsADeadLetterThatSaysWhyButNoSecret() {
    behaviour =
        event -> {
          throw new ForgeException(Kind.PERMANENT, "no bug for hunter2hunter2");
        };
    Event event = event("1", "lp:a");

    publish(event);

    Message letter = deadLetter();
    assertThat(Json.read(letter.getBody(String.class), Event.class)).isEqualTo(event);
    assertThat(letter.getHeader(Addresses.DEAD_ORIGIN)).isEqualTo(QUEUE.name());
    assertThat(letter.getHeader(Addresses.DEAD_REASON)).isEqualTo("no bug for ***");
    assertThat(tried).hasSize(1);
  }

  @Test
  void anUnexpectedFaultGetsAFewAttempts() {
    behaviour =
        event -> {
          throw new IllegalStateException("odd");
        };

    publish(event("1", "lp:a"));

    assertThat(deadLetter().getHeader(Addresses.DEAD_REASON)).isEqualTo("odd");
    assertThat(tried).hasSize(RetryPolicy.MAX_FAULTS);
  }

  @Test
  void whatCannotBeReadIsSetAsideAndARepeatIsDropped() {
    List.of("<xml>", "{}", "{\"version\":2}").forEach(body -> template.sendBody(QUEUE.to(), body));
    publish(event("0", "lp:gone"));
    publish(event("1", "lp:a"));
    publish(event("1", "lp:a"));

    awaitDrained();
    assertThat(tried).containsExactly("1");
    assertThat(depth(Addresses.DEAD_LETTERS)).isEqualTo(4);
  }

  private Message deadLetter() {
    return consumer.receive(Addresses.DEAD_LETTERS.to(), Chatter.PATIENCE.toMillis()).getMessage();
  }

  private void awaitDrained() {
    await().atMost(Chatter.PATIENCE).until(() -> !tried.isEmpty() && depth(QUEUE) == 0);
  }

  private static Event event(String id, String target) {
    return Event.of(id, Event.Type.LANDED, target, Instant.EPOCH).build();
  }
}

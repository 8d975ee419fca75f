package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.deploy.broker.BrokerConnection;
import io.tarmac4j.deploy.broker.DeadLetterQueue;
import io.tarmac4j.deploy.broker.EmbeddedBroker;
import io.tarmac4j.deploy.state.StateDir;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.router.status.Formats;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "dead-letters",
    description = "List the messages that were given up, or send them again.")
final class DeadLettersCommand extends Subcommand {
  private static final int SHOWN = 400;

  static final class Action {
    @Option(
        names = "--replay",
        arity = "1..*",
        paramLabel = "ID",
        description = "Send these again; or 'all'.")
    List<String> replay = new ArrayList<>();

    @Option(
        names = "--discard",
        arity = "1..*",
        paramLabel = "ID",
        description = "Delete these; or 'all'.")
    List<String> discard = new ArrayList<>();
  }

  @ArgGroup @Nullable Action action;

  @Override
  @SuppressWarnings("try") // The broker is used through the link.
  public Integer call() throws Exception {
    Config config = tarmac.config();
    try (StateDir state = new StateDir(config.dirs().state())) {
      if (config.find(Keys.BROKER_URL).isPresent() || !state.lock(StateDir.Use.BROKER)) {
        act(BrokerConnection.to(config));
        return 0;
      }
      // Between runs from cron there is no broker, so this command starts one on the journal.
      if (action != null) {
        state.beginWork();
      }
      try (EmbeddedBroker broker = EmbeddedBroker.closed(state.path())) {
        act(new BrokerConnection(EmbeddedBroker.URL, null));
      }
    }
    return 0;
  }

  private void act(BrokerConnection link) throws JMSException {
    try (link;
        Connection connection = link.connect()) {
      DeadLetterQueue dead = new DeadLetterQueue(connection);
      List<DeadLetterQueue.Letter> letters = dead.list();
      if (action == null) {
        letters.forEach(DeadLettersCommand::print);
        System.out.println(Formats.count(letters.size(), "dead letter"));
        return;
      }
      boolean replay = !action.replay.isEmpty();
      List<String> named = replay ? action.replay : action.discard;
      List<String> ids =
          named.contains("all")
              ? letters.stream().map(DeadLetterQueue.Letter::id).toList()
              : named.stream().distinct().toList();
      dead.take(ids, replay);
      System.out.println(
          (replay ? "Replayed " : "Discarded ") + Formats.count(ids.size(), "dead letter"));
    }
  }

  private static void print(DeadLetterQueue.Letter letter) {
    String body =
        letter.body().length() > SHOWN ? letter.body().substring(0, SHOWN) + "..." : letter.body();
    String heading =
        "%s %s %s: %s".formatted(letter.id(), letter.time(), letter.origin(), letter.reason());
    System.out.println(TerminalText.hanging(heading + "\n" + body));
  }
}

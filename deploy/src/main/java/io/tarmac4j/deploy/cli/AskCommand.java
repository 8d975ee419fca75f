package io.tarmac4j.deploy.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.deploy.broker.BrokerConnection;
import io.tarmac4j.deploy.broker.RouterClient;
import io.tarmac4j.model.Host;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.ChatCommand;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.messages.RequestType;
import jakarta.jms.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that ask a running router. */
abstract class AskCommand extends Subcommand {
  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Mixin RouterApi.UrlOption url = new RouterApi.UrlOption();

  abstract String line();

  @Override
  public Integer call() throws Exception {
    RouterApi api = url.api().orElse(null);
    Reply reply =
        api == null ? askByBroker() : api.ask(signed(ChatCommand.parse(line(), api.targets())));
    if (json) {
      JsonNode state = reply.status();
      JsonNode shown = state == null ? Json.mapper().valueToTree(reply) : state;
      System.out.println(shown.toPrettyString());
    } else {
      (reply.ok() ? System.out : System.err).println(TerminalText.text(reply.message()));
    }
    return status(reply.ok());
  }

  private Reply askByBroker() throws Exception {
    Config config = tarmac.config();
    Request request = signed(ChatCommand.parse(line(), config));
    try (BrokerConnection link = BrokerConnection.to(config);
        Connection connection = link.connect()) {
      return new RouterClient(connection).ask(request);
    }
  }

  private static Request signed(Optional<Request> parsed) {
    return parsed
        .orElseThrow(
            () -> new MalformedException("that is no request; try one of: " + RequestType.help()))
        .from(System.getProperty("user.name") + "@" + Host.name(), null);
  }

  @Command(name = "status", description = "Ask a running router what is building and what waits.")
  static final class State extends AskCommand {
    @Parameters(
        paramLabel = "TARGET|PROPOSAL",
        arity = "0..2",
        description = "Ask about this one only.")
    List<String> words = new ArrayList<>();

    @Override
    String line() {
      return "status " + String.join(" ", words);
    }
  }

  @Command(name = "request", description = "Give a running router a chat command.")
  static final class Any extends AskCommand {
    @Parameters(
        paramLabel = "COMMAND",
        arity = "1..*",
        description =
            "land, status, try, cancel, retry, pause, resume, poll or help, and its arguments.")
    List<String> words = new ArrayList<>();

    @Override
    String line() {
      return String.join(" ", words);
    }
  }
}

package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.notifier.chat.CommandFilter.Answer;
import io.tarmac4j.notifier.chat.CommandFilter.Relay;
import io.tarmac4j.notifier.chat.irc.IrcClient;
import io.tarmac4j.notifier.chat.irc.ReconnectingIrcComponent;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.camel.CamelExecutionException;
import org.apache.camel.Endpoint;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.builder.ThreadPoolBuilder;
import org.apache.camel.util.concurrent.ThreadPoolRejectedPolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** From IRC to the router, and back. */
public final class ChatRoutes {
  private static final Logger LOG = LoggerFactory.getLogger(ChatRoutes.class);

  private final Config config;
  private final IrcClient link;
  private final Duration patience;

  /** A command that no router has taken within {@code patience} is dropped. */
  public ChatRoutes(Config config, IrcClient link, Duration patience) {
    this.config = config;
    this.link = link;
    this.patience = patience;
  }

  /** Adds the route. It runs on the thread that reads from the server, so it waits elsewhere. */
  public void add(RouteBuilder routes) throws Exception {
    var context = routes.getContext();
    Endpoint irc = ReconnectingIrcComponent.endpoint(context, link);
    ProducerTemplate template = context.createProducerTemplate();
    context.addService(template);
    var listener = new CommandFilter(config, InstantSource.system());
    var dispatcher =
        new CommandDispatcher(config, link::account, request -> ask(template, request));
    var lanes =
        new PerSenderExecutor(
            new ThreadPoolBuilder(context)
                .poolSize(PerSenderExecutor.THREADS)
                .maxPoolSize(PerSenderExecutor.THREADS)
                .maxQueueSize(PerSenderExecutor.MAX_WAITING)
                .rejectedPolicy(ThreadPoolRejectedPolicy.Abort)
                .build(this, "irc-commands"));

    routes
        .from(irc)
        .routeId("irc-commands")
        .process(
            exchange -> {
              ChatMessage heard = ReconnectingIrcComponent.heard(exchange);
              Consumer<String> say =
                  text ->
                      ReconnectingIrcComponent.answer(heard, config.scrub(text))
                          .forEach(line -> template.sendBody(irc, line));
              var response = listener.hear(heard);
              if (response instanceof Answer answer) {
                say.accept(answer.text());
              } else if (response instanceof Relay relay
                  && !lanes.offer(
                      heard.sender(),
                      () -> say.accept(dispatcher.dispatch(heard, relay.request())))) {
                say.accept("too many commands are waiting; try again in a minute");
              }
            });
  }

  private Optional<Reply> ask(ProducerTemplate template, Request request) {
    try {
      String json =
          template.requestBody(Addresses.REQUESTS.ask(patience), Json.write(request), String.class);
      return Optional.of(Json.read(json, Reply.class));
    } catch (CamelExecutionException | MalformedException e) {
      LOG.warn("IRC: no answer to !{}: {}", request.command(), ErrorMessages.describe(e));
      return Optional.empty();
    }
  }
}

package io.tarmac4j.notifier.chat;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.notifier.chat.CommandFilter.Answer;
import io.tarmac4j.notifier.chat.CommandFilter.Relay;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.camel.CamelExecutionException;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Passes commands from one chat network to the router, and its replies back.
 *
 * @param timeout a command that no router has taken by then is dropped
 */
public record ChatRoutes(Config config, Forges forges, ChatNetwork network, Duration timeout) {
  private static final Logger LOG = LoggerFactory.getLogger(ChatRoutes.class);
  private static final int THREADS = 4;

  /** Adds the route. Commands run on a pool, so that they never block the network's reader. */
  public void add(RouteBuilder routes) throws Exception {
    var context = routes.getContext();
    ProducerTemplate template = context.createProducerTemplate();
    context.addService(template);
    var filter = new CommandFilter(config, network::botName, InstantSource.system());
    var dispatcher =
        new CommandDispatcher(
            config, network, request -> ask(template, request), this::hasProposal);
    var remotes = new RemoteAddresses(config);
    var pools = context.getExecutorServiceManager();
    var executor =
        new PerSenderExecutor(
            pools.newFixedThreadPool(this, network.name() + "-commands", THREADS));

    network.listen(
        routes,
        message -> {
          Consumer<String> say =
              text -> network.reply(message, remotes.hide(config.scrub(text), message.text()));
          var response = filter.respond(message);
          if (response instanceof Answer answer) {
            say.accept(answer.text());
          } else if (response instanceof Relay relay
              && !executor.offer(
                  message.sender(),
                  () -> say.accept(dispatcher.dispatch(message, relay.request())))) {
            say.accept("too many commands are waiting; try again in a minute");
          }
        });
  }

  private boolean hasProposal(Target target, String url) {
    try {
      return forges.of(target).find(url).isPresent();
    } catch (ForgeException e) {
      LOG.debug("{}: cannot look for {}: {}", target, url, ErrorMessages.describe(e));
      return false;
    }
  }

  private Optional<Reply> ask(ProducerTemplate template, Request request) {
    try {
      String json =
          template.requestBody(Addresses.REQUESTS.ask(timeout), Json.write(request), String.class);
      return Optional.of(Json.read(json, Reply.class));
    } catch (CamelExecutionException | MalformedException e) {
      LOG.warn("{}: no answer to !{}: {}", network, request.command(), ErrorMessages.describe(e));
      return Optional.empty();
    }
  }
}

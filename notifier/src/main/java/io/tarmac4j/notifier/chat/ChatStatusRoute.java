package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Report.ChatStatus;
import java.util.HashMap;
import java.util.UUID;
import org.apache.camel.builder.RouteBuilder;

/** Tells the router, for {@code status}, where the bot cannot speak on a network. */
public record ChatStatusRoute(Config config, ChatNetwork network) {
  public void add(RouteBuilder routes) {
    String sender = UUID.randomUUID().toString();
    long period = ChatStatus.INTERVAL.toMillis();
    routes
        .from("timer:%s-status?delay=%d&period=%d".formatted(network.name(), period, period))
        .routeId(network.name() + "-status")
        // While the broker is down nobody can ask for the status.
        .onException(Exception.class)
        .handled(true)
        .end()
        .setBody(exchange -> Json.write(status(sender)))
        .to(
            Addresses.RESULTS.to()
                + "?explicitQosEnabled=true&deliveryPersistent=false&timeToLive="
                + 3 * period);
  }

  private ChatStatus status(String sender) {
    var troubles = new HashMap<String, String>();
    for (Target target : config.targets()) {
      Channel.of(target).stream()
          .filter(channel -> channel.network().equals(network.name()))
          .flatMap(channel -> network.trouble(channel).stream())
          .findFirst()
          .ifPresent(why -> troubles.put(target.name(), config.scrub(why)));
    }
    return new ChatStatus(sender, network.toString(), network.ready(), troubles);
  }
}

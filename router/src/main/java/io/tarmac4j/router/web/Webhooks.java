package io.tarmac4j.router.web;

import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.forge.WebhookDelivery;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.router.status.Formats;
import java.util.List;
import java.util.function.Consumer;

/** Polls the targets for which a forge's provider accepts a webhook delivery. */
record Webhooks(Config config, Consumer<Target> pollSoon) {
  static String path(ForgeProvider forge) {
    return "/webhooks/" + forge.webhookPath();
  }

  WebResponse receive(ForgeProvider forge, WebRequest call) {
    String suffix = call.pathAfter(path(forge).replace("*", ""));
    var delivery = new WebhookDelivery(suffix, call::header, call.body().getBytes());
    List<Target> targets = forge.webhookTargets(config, delivery);
    if (targets.isEmpty()) {
      return WebResponse.refusal(401, forge.webhookRefusal());
    }
    targets.forEach(pollSoon);
    return WebResponse.reply(
        202, Reply.done("polling " + Formats.some(targets.stream().map(Target::name).toList(), 8)));
  }
}

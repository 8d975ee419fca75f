package io.tarmac4j.router.requests;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.router.queue.view.Audience;
import io.tarmac4j.router.status.Formats;
import java.util.List;

/** Which targets a request is about. */
record RequestScope(Config config) {

  /** The one it names; else its channel's; else all. Never empty. */
  List<Target> targets(Request request) {
    String channel = request.channel();
    List<Target> reached =
        channel != null && !Channel.isDirect(channel)
            ? config.targets().stream().filter(target -> isIn(channel, target)).toList()
            : config.targets();
    if (reached.isEmpty()) {
      throw new RefusalException("there is no target here");
    }
    String name = request.target();
    if (name == null) {
      return reached;
    }
    return config
        .findTarget(name)
        .filter(reached::contains)
        .map(List::of)
        .orElseThrow(
            () -> new RefusalException("no target is named " + name + "; try " + names(reached)));
  }

  /** The only target in question. */
  Target target(Request request) {
    List<Target> targets = targets(request);
    if (targets.size() > 1) {
      throw new RefusalException("name the target: " + names(targets));
    }
    return targets.get(0);
  }

  private static boolean isIn(String channel, Target target) {
    return Channel.of(target).stream().anyMatch(configured -> configured.isAt(channel));
  }

  static String names(List<Target> targets) {
    return Formats.some(targets.stream().map(Target::name), 8, targets.size());
  }

  static Audience audience(Request request, Target target) {
    String channel = request.channel();
    return channel == null || Channel.isPrivateTo(target, channel)
        ? Audience.TRUSTED
        : Audience.PUBLIC;
  }

  static String requester(Request request) {
    return requireNonNullElse(request.requester(), "someone");
  }

  static String proposal(Request request) {
    return requireNonNull(request.proposal());
  }
}

package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds a command's targets, checks that the sender may command them, and asks the router. */
record CommandDispatcher(Config config, ChatNetwork network, Router router) {
  private static final Logger LOG = LoggerFactory.getLogger(CommandDispatcher.class);

  /** Asks the router; empty when none answers. */
  interface Router {
    Optional<Reply> ask(Request request);
  }

  String dispatch(ChatMessage message, Request request) {
    List<Target> targets =
        config.targets().stream()
            .filter(target -> request.target() == null || target.name().equals(request.target()))
            .filter(target -> reaches(message, target))
            .toList();
    if (targets.isEmpty()) {
      return request.target() == null
          ? "no target takes commands from here"
          : request.target() + " takes no commands from here";
    }
    if (!request.command().changes()) {
      return query(message, request, targets);
    }
    if (targets.size() > 1 && request.command().needsProposal()) {
      return askForTarget(request, targets);
    }
    try {
      return change(message, request, targets);
    } catch (IOException e) {
      return "I cannot check your account (" + e.getMessage() + "), so nothing was done";
    }
  }

  private String query(ChatMessage message, Request request, List<Target> targets) {
    String who = message.sender().name();
    if (targets.size() == 1) {
      return ask(List.of(request.withTarget(targets.get(0).name()).from(who, message.address())));
    }
    // The router limits a channel's request to that channel's targets, but not a private one.
    return !message.direct() || targets.size() == config.targets().size()
        ? ask(List.of(request.from(who, message.address())))
        : askForTarget(request, targets);
  }

  private String change(ChatMessage message, Request request, List<Target> targets)
      throws IOException {
    Authority authority = network.authorize(message.sender(), targets);
    List<Target> allowed = authority.allowed();
    LOG.info(
        "{}: {} said '{}' in {}: {}",
        network,
        authority.identity(),
        TextStyle.oneLine(message.text()),
        message.direct() ? "private" : message.conversation(),
        allowed.isEmpty() ? "refused" : "allowed for " + names(allowed));
    if (allowed.isEmpty()) {
      return "refused: you are not a lander of "
          + names(targets)
          + (authority.hint() == null ? "" : " (" + authority.hint() + ")");
    }
    return ask(
        allowed.stream()
            .map(
                target ->
                    request.withTarget(target.name()).from(authority.name(), message.address()))
            .toList());
  }

  private String ask(List<Request> requests) {
    var answers = new StringJoiner("; ");
    for (Request request : requests) {
      Optional<Reply> reply = router.ask(request);
      if (reply.isEmpty()) {
        return answers
            .add("no router answered; it may be down, so ask !status before you repeat that")
            .toString();
      }
      answers.add(reply.get().message());
    }
    return answers.toString();
  }

  private boolean reaches(ChatMessage message, Target target) {
    var channels = Channel.of(target).stream().filter(c -> c.network().equals(network.name()));
    return message.direct()
        ? channels.findAny().isPresent() || network.hasLanders(target)
        : channels.anyMatch(channel -> channel.isAt(message.address()));
  }

  private static String askForTarget(Request request, List<Target> targets) {
    return "name the target first (" + names(targets) + "): " + request.command().usage();
  }

  private static String names(List<Target> targets) {
    return targets.stream().limit(8).map(Target::name).collect(Collectors.joining(", "))
        + (targets.size() > 8 ? ", ..." : "");
  }
}

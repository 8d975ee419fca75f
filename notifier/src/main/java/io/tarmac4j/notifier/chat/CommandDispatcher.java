package io.tarmac4j.notifier.chat;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds a command's targets, checks that the sender may command them, and asks the router.
 *
 * @param hasProposal asks a target's forge whether a URL is one of its proposals
 */
record CommandDispatcher(
    Config config, ChatNetwork network, Router router, BiPredicate<Target, String> hasProposal) {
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
    if (isAmbiguous(request, targets)
        && !String.valueOf(request.proposal()).matches("https?://.+")) {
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
    String address = address(message, targets.get(0));
    if (targets.size() == 1) {
      return ask(List.of(request.withTarget(targets.get(0).name()).from(who, address)));
    }
    // The router limits a channel's request to that channel's targets, but not a private one.
    boolean sameScope =
        message.direct()
            ? targets.size() == config.targets().size()
            : targets.stream().allMatch(target -> address(message, target).equals(address));
    return sameScope ? ask(List.of(request.from(who, address))) : askForTarget(request, targets);
  }

  private String change(ChatMessage message, Request request, List<Target> targets)
      throws IOException {
    Authority authority = network.authorize(message, targets);
    List<Target> meant = targets;
    if (isAmbiguous(request, targets) && !authority.allowed().isEmpty()) {
      String url = String.valueOf(request.proposal());
      meant = targets.stream().filter(target -> hasProposal.test(target, url)).toList();
      if (meant.size() != 1) {
        return askForTarget(request, targets);
      }
    }
    List<Target> allowed = authority.allowed().stream().filter(meant::contains).toList();
    LOG.info(
        "{}: {} said '{}' in {}: {}",
        network,
        authority.identity(),
        TextStyle.oneLine(message.text()),
        message.direct() ? "private" : message.conversation(),
        allowed.isEmpty() ? "refused" : "allowed for " + names(allowed));
    if (allowed.isEmpty()) {
      return "refused: you are not a lander of "
          + names(meant)
          + (authority.hint() == null ? "" : " (" + authority.hint() + ")");
    }
    return ask(
        allowed.stream()
            .map(
                target ->
                    request
                        .withTarget(target.name())
                        .from(
                            authority.name(), address(message, target), requestId(message, target)))
            .toList());
  }

  private static boolean isAmbiguous(Request request, List<Target> targets) {
    return targets.size() > 1 && request.command().needsProposal();
  }

  /** The same in every notifier, so that the router obeys a message once. */
  private static String requestId(ChatMessage message, Target target) {
    return UUID.nameUUIDFromBytes((message.id() + " " + target.name()).getBytes(UTF_8)).toString();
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
    return message.direct()
        ? channels(target).findAny().isPresent() || network.hasLanders(target)
        : channels(target).anyMatch(channel -> network.isAt(channel, message.conversation()));
  }

  /** The conversation as the router knows it: a channel is spelt as the target's keys spell it. */
  private String address(ChatMessage message, Target target) {
    return channels(target)
        .filter(channel -> !message.direct() && network.isAt(channel, message.conversation()))
        .map(Channel::address)
        .findFirst()
        .orElseGet(() -> Channel.address(network.name(), message.sender().name(), true));
  }

  private Stream<Channel> channels(Target target) {
    return Channel.of(target).stream().filter(channel -> channel.network().equals(network.name()));
  }

  private static String askForTarget(Request request, List<Target> targets) {
    return "name the target first (" + names(targets) + "): " + request.command().usage();
  }

  private static String names(List<Target> targets) {
    return targets.stream().limit(8).map(Target::name).collect(Collectors.joining(", "))
        + (targets.size() > 8 ? ", ..." : "");
  }
}

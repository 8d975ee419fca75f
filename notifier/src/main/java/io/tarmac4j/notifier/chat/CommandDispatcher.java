package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.notifier.chat.irc.IrcText;
import io.tarmac4j.notifier.chat.irc.IrcUser;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Settles a command's target, then checks authority over that target, then asks the router. */
final class CommandDispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(CommandDispatcher.class);

  /** Asks the IRC server for someone's services account. */
  interface Accounts {
    Optional<String> of(IrcUser sender) throws IOException;
  }

  /** Asks the router; empty when none answers. */
  interface Router {
    Optional<Reply> ask(Request request);
  }

  private final Config config;
  private final Accounts accounts;
  private final Router router;

  CommandDispatcher(Config config, Accounts accounts, Router router) {
    this.config = config;
    this.accounts = accounts;
    this.router = router;
  }

  /** Carries out a command, and gives the words to answer with. */
  String dispatch(ChatMessage heard, Request request) {
    List<Target> targets =
        config.targets().stream()
            .filter(target -> request.target() == null || target.name().equals(request.target()))
            .filter(target -> reaches(heard, target))
            .toList();
    if (targets.isEmpty()) {
      return request.target() == null
          ? "no target takes commands from here"
          : request.target() + " takes no commands from here";
    }
    if (!request.command().changes()) {
      return look(heard, request, targets);
    }
    if (targets.size() > 1 && request.command().needsProposal()) {
      return which(request, targets);
    }
    try {
      return change(heard, request, targets);
    } catch (IOException e) {
      return "I cannot check your account (" + e.getMessage() + "), so nothing was done";
    }
  }

  private String look(ChatMessage heard, Request request, List<Target> targets) {
    String who = heard.sender().nick();
    if (targets.size() == 1) {
      return ask(List.of(request.withTarget(targets.get(0).name()).from(who, heard.replyTo())));
    }
    // The router keeps a channel's request to that channel's targets, but a private one to none.
    return heard.channel().isPresent() || targets.size() == config.targets().size()
        ? ask(List.of(request.from(who, heard.replyTo())))
        : which(request, targets);
  }

  private String change(ChatMessage heard, Request request, List<Target> targets)
      throws IOException {
    IrcUser sender = heard.sender();
    boolean byAccount = targets.stream().anyMatch(target -> !target.get(Keys.LANDERS).isEmpty());
    var authority = new Authority(sender, byAccount ? accounts.of(sender) : Optional.empty());
    List<Target> theirs = targets.stream().filter(authority::lands).toList();
    LOG.info(
        "IRC: {} (account {}) said '{}' in {}: {}",
        sender.mask(),
        authority.account().orElse("none"),
        IrcText.plain(heard.text()),
        heard.channel().orElse("private"),
        theirs.isEmpty() ? "refused" : "allowed for " + names(theirs));
    if (theirs.isEmpty()) {
      boolean loggedOut = byAccount && authority.account().isEmpty();
      return "refused: you are not a lander of "
          + names(targets)
          + (loggedOut ? " (you are not logged in to services)" : "");
    }
    return ask(
        theirs.stream()
            .map(
                target -> request.withTarget(target.name()).from(authority.name(), heard.replyTo()))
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

  private static boolean reaches(ChatMessage heard, Target target) {
    var channels = target.get(Keys.IRC_CHANNELS).stream().map(c -> IrcText.fold(c.name())).toList();
    return heard
        .channel()
        .map(channel -> channels.contains(IrcText.fold(channel)))
        .orElse(
            !channels.isEmpty()
                || !target.get(Keys.LANDERS).isEmpty()
                || !target.get(Keys.LANDER_MASKS).isEmpty());
  }

  private static String which(Request request, List<Target> targets) {
    return "name the target first (" + names(targets) + "): " + request.command().usage();
  }

  private static String names(List<Target> targets) {
    return targets.stream().limit(8).map(Target::name).collect(Collectors.joining(", "))
        + (targets.size() > 8 ? ", ..." : "");
  }
}

package io.tarmac4j.model.messages;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ForgeRegistry;
import io.tarmac4j.model.config.Target;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a request as people type it: {@code land git:gadget fix-42 p=1}. */
public final class ChatCommand {
  private static final String PRIORITY = "(?i)(p|priority)=.*";

  private ChatCommand() {}

  /**
   * Reads a command, with or without its {@code !}.
   *
   * @param config names the targets, which may be given without their prefix
   * @return nothing if the first word is no command of ours
   * @throws MalformedException if the arguments are wrong, with the command's usage
   */
  public static Optional<Request> parse(String line, Config config) {
    return parse(line, word -> config.findTarget(word).map(Target::name));
  }

  /** The same, given a function from a word to the full name of the target that it names. */
  public static Optional<Request> parse(String line, Function<String, Optional<String>> targets) {
    String text = line.replaceAll("[\\p{Cc}\\p{Z}]+", " ").strip();
    Deque<String> words = new ArrayDeque<>(List.of(text.split(" ", -1)));
    RequestType command = find(words.removeFirst()).orElse(null);
    if (command == null) {
      return Optional.empty();
    }
    try {
      if (text.length() > Request.MAX_FIELD) {
        throw new MalformedException("that is too long");
      }
      return Optional.of(request(command, words, targets));
    } catch (MalformedException e) {
      throw new MalformedException(e.getMessage() + "; usage: " + command.usage());
    }
  }

  private static Optional<RequestType> find(String word) {
    String name = word.startsWith("!") ? word.substring(1) : word;
    return name.equalsIgnoreCase("queue")
        ? Optional.of(RequestType.STATUS)
        : RequestType.find(name);
  }

  private static Request request(
      RequestType command, Deque<String> words, Function<String, Optional<String>> targets) {
    if (command == RequestType.HELP) {
      return Request.of(
          command,
          null,
          Optional.ofNullable(words.peek())
              .flatMap(ChatCommand::find)
              .map(RequestType::toString)
              .orElse(null));
    }
    Integer priority = command == RequestType.LAND ? takePriority(words) : null;
    if (command == RequestType.PAUSE) {
      priority = takeLeadingPriority(words);
    }
    String target = takeTarget(command, words, targets);
    if (command == RequestType.PAUSE && priority == null) {
      priority = takeLeadingPriority(words);
    }
    String proposal =
        command.needsProposal() || command == RequestType.STATUS ? words.poll() : null;
    // Only after the proposal, which may be a branch of that name.
    boolean alone = command == RequestType.LAND && words.removeIf("alone"::equalsIgnoreCase);
    String commit = command == RequestType.LAND ? words.poll() : null;
    String reason = null;
    if (command == RequestType.PAUSE && !words.isEmpty()) {
      reason = String.join(" ", words);
    } else if (!words.isEmpty()) {
      throw new MalformedException("did not expect '" + words.peek() + "'");
    }
    return new Request(
        command, target, proposal, commit, priority, reason, null, null, null, alone);
  }

  /** A later p=N is part of the reason. */
  private static @Nullable Integer takeLeadingPriority(Deque<String> words) {
    return !words.isEmpty() && words.element().matches(PRIORITY) ? takePriority(words) : null;
  }

  private static @Nullable Integer takePriority(Deque<String> words) {
    for (String word : words) {
      if (word.matches(PRIORITY)) {
        words.remove(word);
        return Request.priority(word.substring(word.indexOf('=') + 1));
      }
    }
    return null;
  }

  private static @Nullable String takeTarget(
      RequestType command, Deque<String> words, Function<String, Optional<String>> targets) {
    String word = words.peek();
    if (word == null) {
      return null;
    }
    Optional<String> target = targets.apply(word);
    if (ForgeRegistry.isTargetName(word)) {
      words.remove();
      return target.orElseThrow(() -> new MalformedException("no target is named " + word));
    }
    // A branch may be named as a target is: the only word left is the proposal.
    if (target.isEmpty() || (command.needsProposal() && words.size() == 1)) {
      return null;
    }
    words.remove();
    return target.get();
  }
}

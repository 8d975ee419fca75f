package io.tarmac4j.model.messages;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What can be asked. */
public enum RequestType {
  LAND("[TARGET] PROPOSAL [COMMIT] [p=N] [alone]"),
  STATUS("[TARGET] [PROPOSAL]"),
  TRY("[TARGET] PROPOSAL"),
  CANCEL("[TARGET] PROPOSAL"),
  RETRY("[TARGET] PROPOSAL"),
  PAUSE("[TARGET] [p=N] [REASON]"),
  RESUME("[TARGET]"),
  POLL("[TARGET]"),
  HELP("[COMMAND]");

  private final String arguments;

  RequestType(String arguments) {
    this.arguments = arguments;
  }

  /** The command with this name, in any letter case. */
  public static Optional<RequestType> find(String name) {
    return Stream.of(values()).filter(command -> command.name().equalsIgnoreCase(name)).findFirst();
  }

  /** One line that lists every command. */
  public static String help() {
    return Stream.of(values()).map(RequestType::usage).collect(Collectors.joining(" | "));
  }

  /** What one command does, with an example; or the list, if {@code name} is no command. */
  public static String help(@Nullable String name) {
    return find(String.valueOf(name))
        .map(command -> command.usage() + ": " + command.explanation())
        .orElseGet(RequestType::help);
  }

  private String explanation() {
    return switch (this) {
      case LAND ->
          "approves a commit, by default the tip, and queues it; a higher p goes first."
              + " Example: !land fix-42 1a2b3c4 p=1";
      case STATUS ->
          "says what is building and waiting, or why one proposal waits or failed; !queue is the"
              + " same. Example: !status fix-42";
      case TRY -> "merges and verifies, and never lands. Example: !try fix-42";
      case CANCEL -> "takes a proposal out of the queue. Example: !cancel fix-42";
      case RETRY -> "queues the same commit again. Example: !retry fix-42";
      case PAUSE -> "stops landings until !resume. Example: !pause release day";
      case RESUME -> "ends a pause. Example: !resume";
      case POLL -> "looks for approvals now. Example: !poll";
      case HELP -> "lists the commands, or explains one. Example: !help land";
    };
  }

  /** How the command is typed in chat. */
  public String usage() {
    return ("!" + this + " " + arguments).strip();
  }

  /** Whether it changes anything, so that in chat only a lander may give it. */
  public boolean changes() {
    return this != STATUS && this != HELP;
  }

  public boolean needsProposal() {
    return this == LAND || this == TRY || this == CANCEL || this == RETRY;
  }

  @JsonValue
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

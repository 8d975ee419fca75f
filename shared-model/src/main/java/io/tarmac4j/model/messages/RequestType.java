package io.tarmac4j.model.messages;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What can be asked. */
public enum RequestType {
  LAND("[TARGET] PROPOSAL [COMMIT] [p=N]"),
  STATUS("[TARGET] [PROPOSAL]"),
  TRY("[TARGET] PROPOSAL"),
  CANCEL("[TARGET] PROPOSAL"),
  RETRY("[TARGET] PROPOSAL"),
  PAUSE("[TARGET] [REASON]"),
  RESUME("[TARGET]"),
  POLL("[TARGET]"),
  HELP("");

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

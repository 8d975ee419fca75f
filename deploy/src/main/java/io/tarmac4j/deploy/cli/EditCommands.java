package io.tarmac4j.deploy.cli;

import io.tarmac4j.forge.Reviewing;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The review commands that take a proposal back or comment on it. */
final class EditCommands {
  private EditCommands() {}

  @Command(name = "unapprove", description = "Plain Git: withdraw a proposal's approval.")
  static final class Unapprove extends ReviewCommand {
    @Override
    Proposal apply(Reviewing reviewing, Person who) {
      return reviewing.unapprove(branch, who);
    }

    @Override
    String say(Proposal proposal) {
      return proposal.status().toString();
    }
  }

  @Command(name = "close", description = "Plain Git: set a proposal Rejected, keeping its history.")
  static final class Close extends ReviewCommand {
    @Option(
        names = {"-m", "--message"},
        paramLabel = "MESSAGE",
        description = "A comment that says why.")
    @Nullable String message;

    @Override
    Proposal apply(Reviewing reviewing, Person who) {
      Proposal closed = reviewing.close(branch, who);
      return message == null ? closed : reviewing.comment(branch, message, who);
    }

    @Override
    String say(Proposal proposal) {
      return proposal.status().toString();
    }
  }

  @Command(name = "comment", description = "Plain Git: comment on a proposal.")
  static final class AddComment extends ReviewCommand {
    @Option(
        names = {"-m", "--message"},
        required = true,
        paramLabel = "MESSAGE",
        description = "The comment.")
    String message = "";

    @Override
    Proposal apply(Reviewing reviewing, Person who) {
      return reviewing.comment(branch, message, who);
    }

    @Override
    String say(Proposal proposal) {
      return "commented";
    }

    @Override
    boolean concernsQueue(Proposal proposal) {
      return false;
    }
  }
}

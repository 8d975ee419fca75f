package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.Reviewing;
import io.tarmac4j.model.Choices;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.MalformedException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The review commands, for a forge that has no web pages. */
abstract class ReviewCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "TARGET",
      description = "The target, as tarmac.conf names it.")
  String name = "";

  @Parameters(
      index = "1",
      paramLabel = "BRANCH",
      description = "The branch, already pushed to the remote.")
  String branch = "";

  abstract Proposal apply(Reviewing reviewing, Person who);

  String say(Proposal proposal) {
    String revision = proposal.status() == Status.APPROVED ? proposal.change().revision() : null;
    return proposal.status()
        + (revision == null ? "" : " at " + revision.substring(0, 7))
        + (proposal.commitMessage() == null
            ? "; it needs a commit message to land (tarmac propose -m)"
            : "");
  }

  @Override
  public Integer call() {
    Config config = tarmac.config();
    Target target = config.target(name);
    try (Forges forges = new Forges(config)) {
      Reviewing reviewing = forges.of(target).reviewCommands().orElse(null);
      if (reviewing == null) {
        throw new MalformedException(
            "this command is for plain Git targets; review " + target + " on its own web pages");
      }
      Proposal proposal = apply(reviewing, reviewing.caller());
      TerminalText.println(proposal.id() + ": " + say(proposal));
    }
    return 0;
  }

  @Command(name = "propose", description = "Plain Git: open or update a proposal.")
  static final class Propose extends ReviewCommand {
    @Option(
        names = {"-m", "--message"},
        paramLabel = "MESSAGE",
        description = "The commit message to land it with.")
    @Nullable String message;

    @Option(
        names = "--prerequisite",
        paramLabel = "BRANCH",
        description = "A branch that must land first; empty for none.")
    @Nullable String prerequisite;

    @Option(names = "--approve", description = "Approve the branch's tip as well.")
    boolean approve;

    @Override
    Proposal apply(Reviewing reviewing, Person who) {
      return reviewing.propose(branch, message, prerequisite, approve, who);
    }
  }

  @Command(name = "vote", description = "Plain Git: record a vote.")
  static final class Cast extends ReviewCommand {
    @Parameters(
        index = "2..*",
        arity = "1..*",
        paramLabel = "VOTE",
        hideParamSyntax = true,
        description =
            "Approve, Needs Fixing, Needs Information, Abstain, Disapprove or Needs Resubmitting.")
    List<String> words = new ArrayList<>();

    @Override
    Proposal apply(Reviewing reviewing, Person who) {
      return reviewing.vote(branch, vote(), who);
    }

    @Override
    String say(Proposal proposal) {
      return "voted " + vote();
    }

    private Vote.Kind vote() {
      try {
        var votes = EnumSet.complementOf(EnumSet.of(Vote.Kind.PENDING)).toArray(Vote.Kind[]::new);
        return Choices.parse(votes, String.join(" ", words));
      } catch (IllegalArgumentException e) {
        throw new MalformedException(String.valueOf(e.getMessage()));
      }
    }
  }

  @Command(
      name = "approve",
      description = "Plain Git: approve a proposal at its branch's present tip.")
  static final class Approve extends ReviewCommand {
    @Override
    Proposal apply(Reviewing reviewing, Person who) {
      return reviewing.approve(branch, who);
    }
  }
}

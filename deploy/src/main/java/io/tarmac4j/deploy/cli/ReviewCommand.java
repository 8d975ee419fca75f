package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.CommandException;
import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.Reviewing;
import io.tarmac4j.merger.gate.VoteGates;
import io.tarmac4j.model.Choices;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.messages.RequestType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The review commands, for a forge that has no web pages. */
abstract class ReviewCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "TARGET",
      description = "A section of tarmac.conf, or a remote of this clone.")
  String name = "";

  @Parameters(
      index = "1",
      paramLabel = "BRANCH",
      description = "The branch, already pushed to the remote.")
  String branch = "";

  @Mixin RouterApi.UrlOption url = new RouterApi.UrlOption();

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
    Optional<RouterApi> bot = url.api();
    NamedTarget named = NamedTarget.find(tarmac, name);
    Target target = named.target();
    try (Forges forges = new Forges(named.config())) {
      Reviewing reviewing = forges.of(target).reviewCommands().orElse(null);
      if (reviewing == null) {
        throw new MalformedException(
            "this command is for plain Git targets; review " + target + " on its own web pages");
      }
      Proposal proposal = apply(reviewing, reviewing.caller());
      TerminalText.println(proposal.id() + ": " + say(proposal));
      if (concernsQueue(proposal)) {
        bot.ifPresent(api -> askForPoll(api, named));
        if (proposal.status() == Status.APPROVED) {
          warnOfUnpushedCommits(proposal);
          warnOfVotes(forges.of(target), target, proposal);
        }
      }
    }
    return 0;
  }

  /** Whether the bot has something to do now. */
  boolean concernsQueue(Proposal proposal) {
    return true;
  }

  /** No webhook reports a change of a proposal. The change is made, so a failure only delays it. */
  private static void askForPoll(RouterApi api, NamedTarget named) {
    try {
      // The bot's section may have another name than ours; then it polls all its targets.
      String target =
          named.hasSection() ? api.targets().apply(named.target().name()).orElse(null) : null;
      Reply reply = api.ask(Request.of(RequestType.POLL, target, null));
      if (!reply.ok()) {
        throw new CommandException(reply.message());
      }
    } catch (CommandException e) {
      warn("the bot was not told, and will see this at its next poll: " + e.getMessage());
    }
  }

  private static void warnOfUnpushedCommits(Proposal proposal) {
    String branch = proposal.source().branch();
    if (LocalClone.current().isAhead(branch, String.valueOf(proposal.change().revision()))) {
      warn("your own " + branch + " has commits that are not pushed, and so not approved");
    }
  }

  private static void warnOfVotes(Forge forge, Target target, Proposal proposal) {
    try {
      String url = target.get(Keys.URL);
      Branch trunk = forge.trunk();
      Optional<byte[]> file =
          url.startsWith("/")
              ? new LocalClone(Path.of(url)).file(trunk.ref())
              : LocalClone.current().inTreeFile(url, trunk.name());
      Target rules = file.map(bytes -> target.withInTree(bytes, warning -> {})).orElse(target);
      VoteGates.check(rules, forge, proposal, forge.review(proposal))
          .ifPresent(it -> warn("it will be rejected unless the votes change: " + it.summary()));
    } catch (ConfigException | ForgeException e) {
      warn("the votes were not checked: " + e.getMessage());
    }
  }

  private static void warn(String text) {
    System.err.println("tarmac: warning: " + TerminalText.text(text));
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

    @Override
    boolean concernsQueue(Proposal proposal) {
      return proposal.status() == Status.APPROVED;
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

    @Option(
        names = {"-m", "--message"},
        paramLabel = "MESSAGE",
        description = "A comment to go with it.")
    @Nullable String message;

    @Override
    boolean concernsQueue(Proposal proposal) {
      return false;
    }

    @Override
    Proposal apply(Reviewing reviewing, Person who) {
      return reviewing.vote(branch, vote(), message, who);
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

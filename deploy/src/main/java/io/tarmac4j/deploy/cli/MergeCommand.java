package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.CommandException;
import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.deploy.run.Polls;
import io.tarmac4j.deploy.run.ProgressConsole;
import io.tarmac4j.deploy.run.SingleRun;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ForgeRegistry;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.router.queue.rules.StopCondition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "merge",
    aliases = "land",
    description = "Land what is approved, finish the notifications, and exit.")
final class MergeCommand extends Subcommand {
  @Parameters(paramLabel = "TARGET", description = "The targets to work on; by default all.")
  List<String> names = new ArrayList<>();

  @Option(
      names = {"-1", "--one"},
      description = "Stop once one proposal has landed.")
  boolean one;

  @Option(
      names = {"-l", "--list-approved"},
      description = "Only list the approved proposals.")
  boolean list;

  @Option(
      names = {"-p", "--proposal"},
      paramLabel = "URL",
      description = "Work on this proposal alone: a URL, a number or a branch.")
  @Nullable String wanted;

  @Option(names = "--dry-run", description = "Merge and verify, but change nothing.")
  boolean dryRun;

  @Option(
      names = "--imply-commit-message",
      description = "Use the description where there is no commit message.")
  boolean imply;

  @Override
  public Integer call() throws Exception {
    boolean implied = !names.isEmpty() && names.stream().allMatch(ForgeRegistry::needsNoSection);
    Config config =
        tarmac.withImpliedSections(implied ? tarmac.configOrDefaults() : tarmac.config(), names);
    if (imply) {
      var implying = config.targets().stream().map(it -> it.with(Keys.IMPLY_COMMIT_MESSAGE, true));
      config = config.withTargets(implying.toList());
    }
    List<Target> targets = targets(config, names);
    ProgressConsole screen = new ProgressConsole(tarmac.quiet);
    if (screen.isTerminal() && !tarmac.verbose) {
      screen.hideInfo();
    }
    try (Forges forges = new Forges(config)) {
      if (list) {
        return list(forges, targets);
      }
      requireOwnState(config, "merge");
      String only = null;
      if (wanted != null) {
        Map.Entry<Target, Proposal> found = locate(forges, targets, wanted);
        if (found.getValue().status() != Status.APPROVED) {
          TerminalText.println(wanted + " is not Approved but " + found.getValue().status() + ".");
          return 0;
        }
        targets = List.of(found.getKey());
        only = found.getValue().id();
      }
      SingleRun run =
          new SingleRun(config, forges, new StopCondition(true, one, only), screen, tarmac.stop());
      return status(dryRun ? run.dryRun(targets) : run.land(targets));
    } finally {
      screen.status("");
    }
  }

  private static int list(Forges forges, List<Target> targets) throws InterruptedException {
    Polls polls = new Polls();
    var approved = polls.ask(targets, target -> forges.forLanding(target).approved());
    for (var each : approved.entrySet()) {
      each.getValue().stream()
          .sorted(Comparator.comparing(proposal -> proposal.change().approvedAt()))
          .map(it -> Objects.requireNonNullElse(it.url(), each.getKey() + " " + it.id()))
          .forEach(TerminalText::println);
    }
    return status(!polls.anyFailed());
  }

  private static Map.Entry<Target, Proposal> locate(
      Forges forges, List<Target> targets, String name) throws InterruptedException {
    Map<Target, Proposal> found = new LinkedHashMap<>();
    new Polls()
        .ask(targets, target -> forges.of(target).find(name))
        .forEach((target, proposal) -> proposal.ifPresent(it -> found.put(target, it)));
    if (found.size() > 1) {
      throw new MalformedException(
          name + " is proposed to each of " + found.keySet() + "; name the target too");
    }
    return found.entrySet().stream()
        .findFirst()
        .orElseThrow(() -> new CommandException("found no proposal " + name + " in " + targets));
  }
}

package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.deploy.run.Polls;
import io.tarmac4j.deploy.run.ProgressConsole;
import io.tarmac4j.deploy.run.SingleRun;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.merger.Merger;
import io.tarmac4j.model.Preview;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.status.Formats;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "preview", description = "Show what merging each open proposal now would change.")
final class PreviewCommand extends Subcommand {
  @Parameters(index = "0", arity = "0..1", paramLabel = "TARGET", description = "Only this target.")
  @Nullable String targetName;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "PROPOSAL",
      description = "Only this proposal, with its diff.")
  @Nullable String name;

  @Option(names = "--refresh", description = "Also post conflict notices, as 'tarmac serve' would.")
  boolean refresh;

  @Override
  public Integer call() throws Exception {
    Config config = tarmac.config();
    List<Target> targets = targets(config, Stream.ofNullable(targetName).toList());
    if (refresh) {
      requireOwnState(config, "preview --refresh");
    }
    try (Forges forges = new Forges(config)) {
      boolean shown = show(config, forges, targets);
      if (!refresh) {
        return status(shown);
      }
      var until = StopCondition.WHEN_DRAINED;
      var run =
          new SingleRun(config, forges, until, new ProgressConsole(tarmac.quiet), tarmac.stop());
      return status(run.refreshPreviews(targets) && shown);
    }
  }

  private boolean show(Config config, Forges forges, List<Target> targets)
      throws InterruptedException {
    try (Merger merger = new Merger(config, forges, Plugins.load(config), true)) {
      if (name != null) {
        Target target = targets.get(0);
        Preview preview = merger.preview(target, proposal(forges.of(target), target, name));
        System.out.println(line(target, preview));
        // A pipe gets the diff as it is, so that it can be applied.
        System.out.print(
            ProgressConsole.hasConsole() ? TerminalText.text(preview.diff()) : preview.diff());
        return true;
      }
      Polls polls = new Polls();
      var answers = polls.ask(targets, target -> merger.previews(target, Map.of()).previews());
      for (var each : answers.entrySet()) {
        each.getValue().forEach(preview -> System.out.println(line(each.getKey(), preview)));
        if (each.getValue().isEmpty() && !refresh) {
          System.out.println(each.getKey() + " has no open proposal");
        }
      }
      return !polls.anyFailed();
    }
  }

  private static String line(Target target, Preview preview) {
    String files = Formats.count(preview.files(), "file");
    String size = "%s, +%d -%d".formatted(files, preview.added(), preview.removed());
    String fit =
        preview.conflicts().isEmpty()
            ? "merges cleanly"
            : "conflicts in " + String.join(", ", preview.conflicts());
    String verdict = Objects.requireNonNullElse(preview.problem(), size + ", " + fit);
    return TerminalText.hanging(target + " " + preview.proposal() + ": " + verdict);
  }
}

package io.tarmac4j.deploy.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.deploy.run.Polls;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.router.ProposalExplainer;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "list", description = "List the open proposals, and why each waits.")
final class ListCommand extends Subcommand {
  @Parameters(
      paramLabel = "TARGET",
      arity = "0..1",
      description = "A section or a remote; by default every section, or else origin.")
  @Nullable String name;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public Integer call() throws InterruptedException {
    Config config = tarmac.configOrDefaults();
    boolean all = name == null && !config.targets().isEmpty();
    NamedTarget named =
        all
            ? new NamedTarget(config, config.targets().get(0), true)
            : NamedTarget.find(tarmac, Objects.requireNonNullElse(name, "origin"));
    List<Target> targets = all ? config.targets() : List.of(named.target());
    try (Forges forges = new Forges(named.config())) {
      ProposalExplainer explainer = named.explainer(forges);
      Polls polls = new Polls();
      var listed =
          polls.ask(
              targets,
              target ->
                  forges.of(target).openDetails().stream()
                      .map(it -> new ProposalReport(target, it, explainer.of(target, it)))
                      .toList());
      var reports = listed.values().stream().flatMap(List::stream).toList();
      if (json) {
        ArrayNode array = Json.mapper().createArrayNode();
        reports.forEach(report -> array.add(report.json()));
        System.out.println(array.toPrettyString());
      } else if (!reports.isEmpty()) {
        TerminalText.println(
            table(reports.stream().map(it -> it.row(targets.size() > 1)).toList()));
      } else if (!polls.anyFailed()) {
        System.out.println("No proposal is open.");
      }
      return status(!polls.anyFailed());
    }
  }

  private static String table(List<List<String>> rows) {
    var format = new StringBuilder();
    for (int column = 0; column < rows.get(0).size() - 1; column++) {
      int at = column;
      int width = rows.stream().mapToInt(row -> row.get(at).length()).max().orElseThrow();
      format.append("%-").append(width + 2).append('s');
    }
    return rows.stream()
        .map(row -> (format + "%s").formatted(row.toArray()))
        .collect(Collectors.joining("\n"));
  }
}

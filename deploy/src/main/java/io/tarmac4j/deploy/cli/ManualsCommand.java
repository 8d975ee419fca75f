package io.tarmac4j.deploy.cli;

import io.tarmac4j.model.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.stream.Collectors;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Parameters;

/**
 * Run by the build. picocli's own man pages need Asciidoctor, so this writes roff from its model.
 */
@Command(
    name = "write-manuals",
    hidden = true,
    description = "Write the man page and the shell completion.")
final class ManualsCommand extends Subcommand {
  private static final String CLOSING =
      """
      .SH FILES
      .TP
      ~/.config/tarmac/
      tarmac.conf, credentials and plugins/; or $TARMAC_CONFIG_HOME.
      .TP
      ~/.cache/tarmac/
      Mirrors and work trees, safe to delete; or $TARMAC_CACHE_HOME.
      .TP
      ~/.local/state/tarmac/
      The database and the broker's journal; or $TARMAC_STATE_HOME.
      .SH EXIT STATUS
      0 when the run finished, 1 when something could not be done, 2 for bad usage or config.
      .SH SEE ALSO
      The manual in the distribution's docs directory.
      """;

  @Parameters(paramLabel = "DIRECTORY")
  Path directory = Path.of("");

  @Override
  public Integer call() throws IOException {
    CommandLine line = Tarmac.describe();
    Files.createDirectories(directory);
    Files.writeString(directory.resolve("tarmac.1"), manPage(line));
    Files.writeString(directory.resolve("tarmac"), AutoComplete.bash("tarmac", line));
    return 0;
  }

  private static String manPage(CommandLine line) {
    StringBuilder page =
        new StringBuilder(".TH TARMAC 1 \"\" \"Tarmac4J " + Version.number() + "\"\n");
    page.append(
        ".SH NAME\ntarmac \\- land approved Git branches once their merge passes the tests\n");
    page.append(".SH SYNOPSIS\n.B tarmac\n[OPTIONS] COMMAND [ARGUMENTS]\n.SH OPTIONS\n");
    arguments(page, line.getCommandSpec());
    page.append(".SH COMMANDS\n");
    for (CommandLine command : new LinkedHashSet<>(line.getSubcommands().values())) {
      CommandSpec spec = command.getCommandSpec();
      if (!spec.usageMessage().hidden()) {
        String operands =
            spec.positionalParameters().stream()
                .map(each -> " " + label(each))
                .collect(Collectors.joining());
        page.append(".SS ").append(roff(String.join(", ", spec.names()) + operands)).append('\n');
        page.append(roff(String.join(" ", spec.usageMessage().description()).replace("%n", " ")))
            .append('\n');
        arguments(page, spec);
      }
    }
    return page.append(CLOSING).toString();
  }

  private static void arguments(StringBuilder page, CommandSpec spec) {
    for (ArgSpec argument : spec.args()) {
      if (!argument.inherited()) {
        page.append(".TP\n.B ").append(roff(label(argument))).append('\n');
        page.append(roff(String.join(" ", argument.description()))).append('\n');
      }
    }
  }

  private static String label(ArgSpec argument) {
    if (argument instanceof OptionSpec option) {
      return String.join(", ", option.names())
          + (option.arity().max() > 0 ? " " + option.paramLabel() : "");
    }
    String label = argument.paramLabel() + (argument.isMultiValue() ? "..." : "");
    return argument.arity().min() == 0 ? "[" + label + "]" : label;
  }

  private static String roff(String text) {
    return "\\&" + text.strip().replace("\\", "\\e").replace("-", "\\-");
  }
}

package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.plugin.host.Plugins;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeSet;
import picocli.CommandLine.Command;

@Command(name = "plugins", description = "List the plugins, in the order in which they run.")
final class PluginsCommand extends Subcommand {
  @Override
  public Integer call() {
    Config config = tarmac.configOrDefaults();
    List<Plugins.Entry> plugins = Plugins.load(config).list();
    for (Plugins.Entry plugin : plugins) {
      TerminalText.println(
          plugin.name() + " " + new TreeSet<>(plugin.hooks()) + " " + plugin.file());
    }
    if (plugins.isEmpty()) {
      List<String> places = config.dirs().plugins().stream().map(Path::toString).toList();
      System.out.println("No plugins in " + String.join(", ", places));
    }
    System.out.println(
        "Built in, and turned on by their keys: commands, votes, allowed contributors,"
            + " commit message template, bug resolver, recipe builder, CIA hub, IRC");
    return 0;
  }
}

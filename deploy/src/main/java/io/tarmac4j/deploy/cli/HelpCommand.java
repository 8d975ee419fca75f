package io.tarmac4j.deploy.cli;

import io.tarmac4j.model.messages.MalformedException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Picocli's own help command clashes with the -h that every command inherits. */
@Command(name = "help", description = "Describe the commands, or one of them.")
final class HelpCommand extends Subcommand {
  @Parameters(paramLabel = "COMMAND", arity = "0..1", description = "The command to describe.")
  @Nullable String name;

  @Override
  public Integer call() {
    CommandLine all = Tarmac.describe();
    CommandLine chosen = name == null ? all : all.getSubcommands().get(name);
    if (chosen == null) {
      throw new MalformedException("there is no command " + name + "; 'tarmac help' lists them");
    }
    chosen.usage(System.out);
    return 0;
  }
}

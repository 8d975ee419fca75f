package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.deploy.log.Logging;
import io.tarmac4j.deploy.run.ShutdownSignal;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Version;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.MalformedException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The {@code tarmac} command, and the options that all of its commands share. */
@Command(
    name = "tarmac",
    description = "Lands approved Git branches once their merge passes the tests.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {"", "Exit status: 0 finished, 1 something could not be done, 2 bad usage or config."},
    subcommands = {
      DemoCommand.class,
      InitCommand.class,
      MergeCommand.class,
      ServiceCommand.Serve.class,
      ServiceCommand.Broker.class,
      ServiceCommand.Router.class,
      ServiceCommand.Merger.class,
      ServiceCommand.Notifier.class,
      AuthenticateCommand.class,
      ReviewCommand.Propose.class,
      ReviewCommand.Cast.class,
      ReviewCommand.Approve.class,
      EditCommands.Unapprove.class,
      EditCommands.Close.class,
      EditCommands.AddComment.class,
      ListCommand.class,
      ShowCommand.class,
      AskCommand.State.class,
      AskCommand.Any.class,
      PreviewCommand.class,
      CheckCommand.class,
      PluginsCommand.class,
      DeadLettersCommand.class,
      ManualsCommand.class
    })
public final class Tarmac {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      scope = ScopeType.INHERIT,
      description = "Read this tarmac.conf.")
  private @Nullable Path configFile;

  @Option(
      names = {"-d", "--debug"},
      scope = ScopeType.INHERIT,
      description = "Log in detail, with stack traces.")
  private boolean debug;

  @Option(
      names = {"-v", "--verbose"},
      scope = ScopeType.INHERIT,
      description = "Show the log on a terminal too.")
  boolean verbose;

  @Option(
      names = {"-q", "--quiet"},
      scope = ScopeType.INHERIT,
      description = "Show only warnings and errors of the log, and no report of 'merge'.")
  boolean quiet;

  @Option(
      names = "--http-debug",
      scope = ScopeType.INHERIT,
      description = "Log each request to a forge's API.")
  private boolean httpDebug;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private final ShutdownSignal stop = new ShutdownSignal();
  private @Nullable Config config;

  private Tarmac() {}

  public static void main(String[] arguments) {
    // VFORK avoids starting a helper program for each child process. Java 25 deprecates it.
    if (Runtime.version().feature() < 25 && System.getProperty("os.name").equals("Linux")) {
      System.getProperties().putIfAbsent("jdk.lang.Process.launchMechanism", "VFORK");
    }
    Tarmac tarmac = new Tarmac();
    int status = 1;
    try {
      status = tarmac.commandLine().execute(arguments);
    } catch (OutOfMemoryError e) {
      System.err.println("tarmac: out of memory; raise -Xmx in JAVA_OPTS");
    } catch (RuntimeException | Error e) {
      tarmac.fail(e);
    } finally {
      tarmac.stop.exit(status);
    }
  }

  /** The commands and their options. */
  public static CommandLine describe() {
    return new Tarmac().commandLine();
  }

  /** Picocli's own help command clashes with the -h that every command inherits. */
  @Command(name = "help", description = "Describe the commands, or one of them.")
  void help(
      @Parameters(paramLabel = "COMMAND", arity = "0..1", description = "The command to describe.")
          @Nullable String name) {
    CommandLine all = describe();
    CommandLine chosen = name == null ? all : all.getSubcommands().get(name);
    if (chosen == null) {
      throw new MalformedException("there is no command " + name + "; 'tarmac help' lists them");
    }
    chosen.usage(System.out);
  }

  Dirs dirs() {
    return Dirs.of(System.getenv(), configFile);
  }

  ShutdownSignal stop() {
    return stop;
  }

  /** Reads tarmac.conf, and starts logging as it says. */
  Config config() {
    return config == null ? use(Config.load(dirs())) : config;
  }

  /** As {@link #config}, for a command that can do without the file. */
  Config configOrDefaults() {
    return configFile != null || Files.exists(dirs().configFile())
        ? config()
        : use(Config.parse("", dirs()));
  }

  /** Adds the targets that are named on the command line alone. */
  Config withImpliedSections(Config read, List<String> names) {
    config = read.withImpliedSections(names);
    Logging.start(config, debug, httpDebug);
    return config;
  }

  Config use(Config chosen) {
    config = chosen;
    Logging.start(chosen, debug, httpDebug);
    if (quiet) {
      Logging.yieldScreen(line -> System.err.println(line));
    }
    chosen.warnings().forEach(warning -> LoggerFactory.getLogger(Tarmac.class).warn("{}", warning));
    return chosen;
  }

  private CommandLine commandLine() {
    CommandLine line = new CommandLine(this);
    line.getCommandSpec().version("Tarmac4J " + Version.number());
    // A commit message may begin with @ or -, or be the name of a command.
    return line.setExpandAtFiles(false)
        .setAllowOptionsAsOptionParameters(true)
        .setAllowSubcommandsAsOptionParameters(true)
        .setOverwrittenOptionsAllowed(true)
        .setParameterExceptionHandler((mistake, arguments) -> misused(mistake))
        .setExecutionExceptionHandler((fault, command, parsed) -> fail(fault));
  }

  private static int misused(CommandLine.ParameterException mistake) {
    CommandLine command = mistake.getCommandLine();
    System.err.println("tarmac: " + TerminalText.text(String.valueOf(mistake.getMessage())));
    if (!CommandLine.UnmatchedArgumentException.printSuggestions(mistake, command.getErr())) {
      command.usage(System.err);
    }
    command.getErr().flush();
    return 2;
  }

  private int fail(Throwable fault) {
    String text = ErrorMessages.describe(fault);
    if (debug) {
      var trace = new StringWriter();
      fault.printStackTrace(new PrintWriter(trace));
      text += "\n" + trace;
    }
    System.err.println("tarmac: " + TerminalText.text(config == null ? text : config.scrub(text)));
    return fault instanceof ConfigException || fault instanceof MalformedException ? 2 : 1;
  }
}

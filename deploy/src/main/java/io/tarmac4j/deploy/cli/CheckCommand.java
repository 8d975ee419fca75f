package io.tarmac4j.deploy.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.deploy.CommandException;
import io.tarmac4j.deploy.TempDirectory;
import io.tarmac4j.deploy.broker.BrokerConnection;
import io.tarmac4j.deploy.broker.DeadLetterQueue;
import io.tarmac4j.deploy.broker.DivertCheck;
import io.tarmac4j.deploy.broker.EmbeddedBroker;
import io.tarmac4j.deploy.state.StateDir;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.merger.job.Jobs;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Listen;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.notifier.Notifier;
import io.tarmac4j.notifier.chat.ChatNetwork;
import io.tarmac4j.notifier.chat.ChatProbe;
import io.tarmac4j.router.status.Formats;
import io.tarmac4j.router.store.DatabaseInspector;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "check",
    description = "Check the config, and try each forge, remote, broker and sandbox.")
final class CheckCommand extends Subcommand {
  private static final Pattern HEALTH = Pattern.compile("\"(ready|waiting for the \\w+)\"");

  @Option(names = "--build", description = "Also run the commands on trunk, as a build would.")
  boolean build;

  @Override
  public Integer call() throws IOException {
    Config config = tarmac.config();
    List<Target> targets = targets(config, List.of());
    Plugins plugins = Plugins.load(config);
    var out = new CheckPrinter(config);
    String sections = Formats.count(targets.size(), "target");
    out.ok(
        "config",
        config.dirs().configFile()
            + ": "
            + sections
            + ", "
            + Formats.count(plugins.list().size(), "plugin"));
    out.attempt("git", GitCommand::version);
    out.attempt("cache", () -> writable(config.dirs().cache()));
    out.attempt("state", () -> writable(config.dirs().state()));
    checkLog(config.get(Keys.LOG_FILE), out);
    out.attempt("database", () -> new DatabaseInspector(config, config.dirs().state()).check());
    out.attempt("broker", () -> broker(config));
    out.attempt("http", () -> http(config.get(Keys.HTTP_LISTEN)));
    Notifier.networks(config).forEach(network -> checkChat(network, out));
    try (Forges forges = new Forges(config);
        TempDirectory scratch = new TempDirectory("tarmac-check");
        Jobs jobs = new Jobs(config, forges, plugins, /* dryRun= */ true)) {
      for (Target target : targets) {
        new TargetCheck(config, target, forges, out)
            .run(scratch.path().resolve(target.fileName()), build ? jobs : null);
      }
    }
    return status(out.finish());
  }

  private static void checkChat(ChatNetwork network, CheckPrinter out) {
    try (network) {
      ChatProbe probe = network.probe();
      if (probe.complete()) {
        out.ok(network.name(), probe.text());
      } else {
        out.partlyTried(network.name(), probe.text());
      }
    } catch (IOException e) {
      out.fail(network.name(), ErrorMessages.describe(e));
    }
  }

  /** The address may be taken only by a running router. */
  private static String http(Listen listen) {
    try {
      new ServerSocket(listen.port(), 1, InetAddress.getByName(listen.host())).close();
      return "not running; " + listen + " is free for it";
    } catch (IOException taken) {
      if (isRouter(listen)) {
        return "a router answers at " + listen;
      }
      throw new CommandException("cannot listen on " + listen + " (http_listen)", taken);
    }
  }

  private static boolean isRouter(Listen listen) {
    String host = listen.host().replace("0.0.0.0", "127.0.0.1").replace("[::]", "[::1]");
    try {
      URI health = URI.create("http://" + host + ":" + listen.port() + "/health");
      var call = (HttpURLConnection) health.toURL().openConnection(Proxy.NO_PROXY);
      call.setConnectTimeout(5000);
      call.setReadTimeout(5000);
      call.setInstanceFollowRedirects(false);
      try (InputStream body =
          call.getResponseCode() < 400 ? call.getInputStream() : call.getErrorStream()) {
        return body != null && HEALTH.matcher(new String(body.readNBytes(1000), UTF_8)).find();
      }
    } catch (IOException | IllegalArgumentException e) {
      return false;
    }
  }

  /** Creates no file, because one created by root could not be written by the bot's user. */
  private static void checkLog(Path file, CheckPrinter out) {
    Path nearest = file;
    while (!Files.exists(nearest) && nearest.getParent() != null) {
      nearest = nearest.getParent();
    }
    boolean rightKind = nearest.equals(file) != Files.isDirectory(nearest);
    if (rightKind && Files.isWritable(nearest)) {
      out.ok("log", file + " can be written");
    } else {
      out.warn("log", file + " cannot be written; set log_file");
    }
  }

  static String writable(Path directory) throws IOException {
    new StateDir(directory).close();
    Files.delete(Files.createTempFile(directory, "check", null));
    return directory + " can be written";
  }

  private static String broker(Config config) throws Exception {
    Listen listen = config.get(Keys.BROKER_LISTEN);
    if (config.find(Keys.BROKER_URL).isEmpty() && EmbeddedBroker.isFree(listen)) {
      return "not running; " + listen + " is free for it";
    }
    try (BrokerConnection link = BrokerConnection.to(config);
        var connection = link.connect()) {
      DivertCheck.require(connection, config);
      return link
          + " takes the login, and has "
          + Formats.count(new DeadLetterQueue(connection).count(), "dead letter");
    }
  }
}

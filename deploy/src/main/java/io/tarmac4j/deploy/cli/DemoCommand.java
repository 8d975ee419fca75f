package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.TempDirectory;
import io.tarmac4j.deploy.run.Part;
import io.tarmac4j.deploy.run.ProgressConsole;
import io.tarmac4j.deploy.run.ServiceProcess;
import io.tarmac4j.deploy.run.SingleRun;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.router.queue.rules.StopCondition;
import java.io.PrintStream;
import java.util.EnumSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Land four sample proposals in a scratch repository.")
final class DemoCommand extends Subcommand {
  @Option(names = "--serve", description = "Keep running, with the dashboard up.")
  boolean serve;

  @Override
  public Integer call() throws Exception {
    ProgressConsole screen = new ProgressConsole();
    screen.hideInfo();
    PrintStream out = screen.out();
    try (TempDirectory scratch = new TempDirectory("tarmac-demo")) {
      DemoProject sample = new DemoProject(scratch.path());
      Config config = tarmac.use(sample.config(serve));
      try (Forges forges = new Forges(config)) {
        out.println("A scratch repository has four approved proposals:");
        sample.propose(forges).forEach(line -> out.println("  " + line));
        out.println();
        if (serve) {
          String address = "http://" + config.get(Keys.HTTP_LISTEN) + "/";
          Runnable ready = () -> out.println("The dashboard is at " + address + " until Ctrl-C.\n");
          new ServiceProcess(config, EnumSet.allOf(Part.class), out).run(tarmac.stop(), ready);
          return 0;
        }
        boolean done =
            new SingleRun(config, forges, StopCondition.WHEN_DRAINED, screen, tarmac.stop())
                .land(config.targets());
        out.println("\nTrunk is now:");
        sample.trunk().forEach(line -> out.println("  " + line));
        return status(done);
      }
    }
  }
}

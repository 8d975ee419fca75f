package io.tarmac4j.deploy.run;

import io.tarmac4j.deploy.state.StateDir;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.router.Router;
import io.tarmac4j.router.queue.rules.StopCondition;
import java.io.PrintStream;
import java.util.List;

/** {@code tarmac preview --refresh}: stores previews and posts what {@code serve} would, once. */
public final class PreviewRefresh {
  private PreviewRefresh() {}

  /** Refreshes the targets' previews, and returns whether it finished without errors. */
  public static boolean run(Config config, Forges forges, List<Target> targets, ShutdownSignal stop)
      throws Exception {
    Plugins plugins = Plugins.load(config);
    try (StateDir state = new StateDir(config.dirs().state())) {
      if (!state.lockAll()) {
        System.err.println(
            "Another Tarmac is running: " + state.path() + " is in use. Nothing was posted.");
        return true;
      }
      boolean leftovers = state.hasUnfinishedWork();
      state.beginWork();
      var run = StopCondition.WHEN_DRAINED;
      PrintStream out = System.out;
      try (Pipeline pipeline =
          new Pipeline(config, forges, plugins, state.path(), run, List.of(), out)) {
        pipeline.start();
        Router router = pipeline.router();
        Polls polls = new Polls();
        polls.ask(
            targets,
            target -> {
              router.recordPreviews(
                  target, pipeline.merger().previews(target, router.previewsJob(target).known()));
              return true;
            });
        if (pipeline.finishNotifications(stop) && !leftovers) {
          state.finishWork();
        }
        return !polls.anyFailed();
      }
    }
  }
}

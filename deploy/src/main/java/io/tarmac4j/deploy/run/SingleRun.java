package io.tarmac4j.deploy.run;

import io.tarmac4j.deploy.TempDirectory;
import io.tarmac4j.deploy.state.StateDir;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.ForgePoll;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.ProposalRefs;
import io.tarmac4j.merger.Merger;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.router.Router;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.queue.view.QueueView;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A run that polls once, works until the queues have drained, and ends. */
public final class SingleRun {
  private static final Logger LOG = LoggerFactory.getLogger(SingleRun.class);

  private final Config config;
  private final Forges forges;
  private final Plugins plugins;
  private final StopCondition until;
  private final ProgressConsole screen;
  private final ShutdownSignal stop;
  private final Polls polls = new Polls();
  private final Instant began = Instant.now();

  public SingleRun(
      Config config,
      Forges forges,
      StopCondition until,
      ProgressConsole screen,
      ShutdownSignal stop) {
    this.config = config;
    this.forges = forges;
    this.plugins = Plugins.load(config);
    this.until = until;
    this.screen = screen;
    this.stop = stop;
  }

  /** Lands what is approved, and returns whether it finished without errors. */
  public boolean land(List<Target> targets) throws Exception {
    try (StateDir state = new StateDir(config.dirs().state())) {
      if (!state.lockAll()) {
        screen.out().println(inUse(state) + " Nothing was done.");
        return true;
      }
      boolean leftovers = state.hasUnfinishedWork();
      Map<Target, ForgePoll> approved = poll(targets, Forge::poll);
      detectMerges(approved.keySet());
      if (!leftovers && busy(approved).isEmpty()) {
        return idle();
      }
      state.beginWork();
      try (Pipeline pipeline = pipeline(state, busy(approved))) {
        RunSummary summary = drain(pipeline, approved, false);
        deleteStagingBranches(pipeline, approved.keySet());
        screen.status("finishing notifications");
        boolean notified = pipeline.finishNotifications(stop);
        pipeline.router().showPositions();
        boolean done = report(summary);
        // An earlier process may have left work for a target or a proposal that this run left out.
        boolean whole =
            approved.size() == config.targets().size()
                && !until.afterOneLanding()
                && until.only() == null;
        if (done && notified && (whole || !leftovers)) {
          state.finishWork();
        }
        return done;
      }
    }
  }

  /** Merges and verifies with a throwaway database and broker, and changes nothing. */
  public boolean dryRun(List<Target> targets) throws Exception {
    Map<Target, ForgePoll> approved = poll(targets, forge -> ForgePoll.of(forge.approved()));
    if (busy(approved).isEmpty()) {
      return idle();
    }
    try (TempDirectory state = new TempDirectory("tarmac-dry-run");
        Pipeline pipeline =
            new Pipeline(config, forges, plugins, state.path(), until, busy(approved), null)) {
      return report(drain(pipeline, approved, true));
    }
  }

  /** Stores previews and posts what {@code serve} would; returns whether it had no errors. */
  public boolean refreshPreviews(List<Target> targets) throws Exception {
    try (StateDir state = new StateDir(config.dirs().state())) {
      if (!state.lockAll()) {
        System.err.println(inUse(state) + " Nothing was posted.");
        return true;
      }
      boolean leftovers = state.hasUnfinishedWork();
      state.beginWork();
      try (Pipeline pipeline = pipeline(state, List.of())) {
        pipeline.start();
        Router router = pipeline.router();
        polls.ask(
            targets,
            target -> {
              var known = router.previewsJob(target).known();
              router.recordPreviews(target, pipeline.merger().previews(target, known));
              return true;
            });
        if (pipeline.finishNotifications(stop) && !leftovers) {
          state.finishWork();
        }
        return !polls.anyFailed();
      }
    }
  }

  /** The merger stops first, since a cancelled job may still be pushing its branch. */
  private void deleteStagingBranches(Pipeline pipeline, Set<Target> targets)
      throws InterruptedException {
    if (targets.stream().anyMatch(target -> !target.get(Keys.CI_CHECKS).isEmpty())) {
      pipeline.merger().handBack();
    }
    polls.ask(
        targets,
        target -> {
          pipeline.router().deleteStagingBranches(target);
          return true;
        });
  }

  private Pipeline pipeline(StateDir state, List<Target> busy) throws Exception {
    return new Pipeline(config, forges, plugins, state.path(), until, busy, screen.out());
  }

  private static String inUse(StateDir state) {
    return "Another Tarmac is running: " + state.path() + " is in use.";
  }

  private Map<Target, ForgePoll> poll(List<Target> targets, Function<Forge, ForgePoll> how)
      throws InterruptedException {
    screen.status("looking for approved proposals");
    return polls.ask(targets, target -> how.apply(forges.forLanding(target)));
  }

  /** Under {@code serve} the previews do this. A merger is made only if something has moved. */
  private void detectMerges(Set<Target> targets) {
    for (Target target : targets) {
      try {
        if (until.only() == null && forges.of(target) instanceof ProposalRefs refs) {
          refs.detectMerges(
              open -> {
                try (var merger = new Merger(config, forges, plugins, false)) {
                  return merger.findMerges(target, open);
                }
              });
        }
      } catch (IOException | ForgeException e) {
        LOG.warn("{}: cannot look for proposals that were merged by hand", target, e);
      }
    }
  }

  private static List<Target> busy(Map<Target, ForgePoll> approved) {
    return approved.keySet().stream()
        .filter(target -> Objects.requireNonNull(approved.get(target)).needsQueue())
        .toList();
  }

  private boolean idle() {
    LOG.debug("nothing to land");
    if (screen.isTerminal() && !polls.anyFailed()) {
      screen.out().println("Nothing to land.");
    }
    return !polls.anyFailed();
  }

  private RunSummary drain(Pipeline pipeline, Map<Target, ForgePoll> approved, boolean dry)
      throws Exception {
    stop.listen();
    screen.status("starting");
    Router router = pipeline.router();
    RunSummary summary = new RunSummary(dry, config.targets().size() > 1);
    router.onEvent(summary::add);
    pipeline.start();
    Function<Target, Boolean> admit =
        target -> {
          router.beginRun(target);
          ForgePoll found = Objects.requireNonNull(approved.get(target));
          if (dry) {
            router.admit(target, began, found.approved());
          } else {
            router.admit(target, began, found);
          }
          return true;
        };
    // With --one the targets take turns, so that no second one lands meanwhile.
    List<List<Target>> turns =
        until.afterOneLanding()
            ? approved.keySet().stream().map(List::of).toList()
            : List.of(List.copyOf(approved.keySet()));
    for (List<Target> turn : turns) {
      if (summary.hasPushed() || stop.isAsked()) {
        break;
      }

      Set<Target> admitted = polls.ask(turn, admit).keySet();
      awaitDrained(pipeline, admitted, summary).forEach(summary::add);
    }
    return summary;
  }

  private List<QueueView> awaitDrained(Pipeline pipeline, Set<Target> targets, RunSummary summary)
      throws InterruptedException {
    while (true) {
      List<QueueView> views = targets.stream().map(pipeline.router()::view).toList();
      if (stop.isAsked() || views.stream().allMatch(QueueView::drained)) {
        return views;
      }
      if (screen.isTerminal()) {
        screen.status(summary.progress(views, Instant.now()));
      }
      pipeline.awaitChange();
    }
  }

  private boolean report(RunSummary summary) {
    summary.print(screen.out());
    if (summary.isEmpty() && !stop.isAsked()) {
      idle();
    }
    if (stop.isAsked()) {
      screen.out().println("Interrupted. The next run takes up what is left.");
    }
    return !stop.isAsked() && !polls.anyFailed() && !summary.hasOutage();
  }
}

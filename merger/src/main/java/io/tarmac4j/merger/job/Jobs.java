package io.tarmac4j.merger.job;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.ProposalRefs;
import io.tarmac4j.forge.git.GitException;
import io.tarmac4j.merger.assemble.BatchSnapshot;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.context.TargetWorkspace;
import io.tarmac4j.merger.land.LandJob;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.merger.mirror.MirrorCache;
import io.tarmac4j.merger.sandbox.Sandbox;
import io.tarmac4j.merger.signing.SigningKey;
import io.tarmac4j.merger.verify.BuildCommands;
import io.tarmac4j.merger.verify.CheckSelection;
import io.tarmac4j.merger.verify.CiVerifier;
import io.tarmac4j.merger.verify.CommandVerifier;
import io.tarmac4j.merger.verify.PluginVerifier;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Preview;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.concurrent.DaemonThreads;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.RulesDigest;
import io.tarmac4j.model.plugin.Hook;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.eclipse.jgit.api.errors.JGitInternalException;
import org.eclipse.jgit.errors.RevWalkException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs jobs, any number at once. An unexpected error is an outage, and rejects nothing. */
public final class Jobs implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Jobs.class);

  /** How a job ended, and its commands' output; both without secrets and bounded in size. */
  public record Result(Outcome outcome, String log) {}

  private interface Work<T> {
    T run(JobContext context) throws IOException;
  }

  private final Config config;
  private final Forges forges;
  private final Plugins plugins;
  private final boolean dryRun;
  private final Person committer;
  private final BuildCommands commands;
  private final MirrorCache mirrors = new MirrorCache();
  private final Map<String, TargetWorkspace> workspaces = new HashMap<>();
  private final Map<String, RulesDigest> rules = new HashMap<>();
  private final RunningLandings landings = new RunningLandings();
  private final ExecutorService prefetching =
      Executors.newSingleThreadExecutor(DaemonThreads.named("prefetch"));

  public Jobs(Config config, Forges forges, Plugins plugins, boolean dryRun) {
    this.config = config;
    this.forges = forges;
    this.plugins = plugins;
    this.dryRun = dryRun;
    this.committer = config.committer();
    this.commands = new BuildCommands(config, new Sandbox(config));
    config.targets().forEach(target -> rules.put(target.name(), RulesDigest.of(target, plugins)));
  }

  public Result run(Job job, Cancellation cancellation) {
    return run(job, cancellation, OutputStream.nullOutputStream());
  }

  /** Runs a job, and throws nothing. {@code live} gets its commands' raw output at once. */
  public Result run(Job job, Cancellation cancellation, OutputStream live) {
    var log = new StringBuilder();
    Outcome outcome;
    try {
      boolean stopped = cancellation.isCancelled();
      outcome = stopped ? new Outcome.Stopped() : dispatch(job, cancellation, log, live);
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      LOG.debug("Job {} failed", job.id(), e);
      outcome = new Outcome.Outage(ErrorMessages.describe(e));
    }
    // Cancelling makes plugins skip and git fail, which must not be reported as such.
    if (cancellation.isCancelled() && !(outcome instanceof Outcome.Landed)) {
      outcome = new Outcome.Stopped();
    }
    var sanitizer = new OutcomeSanitizer(config);
    outcome = outcome.accept(sanitizer);
    // If no command ran, the log must give the reason for a skip.
    if (log.isEmpty() && outcome instanceof Outcome.Skipped skipped) {
      log.append(skipped.finding().comment());
    }
    return new Result(outcome, sanitizer.log(log.toString()));
  }

  /** As a Previews job, but an error is thrown. */
  public Outcome.Previewed previews(Target target, Map<String, String> known) {
    return inContext(
        target, new Cancellation(), context -> new PreviewJob(context).moved(known, () -> true));
  }

  /** One proposal's preview, with a longer diff. An error is thrown. */
  public Preview preview(Target target, Proposal proposal) {
    return inContext(target, new Cancellation(), context -> new PreviewJob(context).of(proposal));
  }

  public Map<ProposalRefs.Unapproved, String> findMerges(
      Target target, List<ProposalRefs.Unapproved> open) {
    return inContext(target, new Cancellation(), context -> new HandMerges(context).find(open));
  }

  /** Fetches in the background what the target's first jobs will need. */
  public void prefetch(Target target) {
    prefetching.execute(
        () -> {
          try {
            inContext(target, new Cancellation(), context -> BatchSnapshot.of(context, List.of()));
          } catch (RuntimeException e) {
            LOG.debug("Prefetching {} failed; its first job tries again", target, e);
          }
        });
  }

  /** Frees the memory of targets that have been quiet for a while. */
  public void closeIdle() {
    mirrors.closeIdle();
  }

  @Override
  public void close() {
    DaemonThreads.stop(prefetching);
    mirrors.close();
    synchronized (workspaces) {
      workspaces.values().forEach(workspace -> workspace.treeDir().close());
      workspaces.clear();
    }
  }

  private Outcome dispatch(
      Job job, Cancellation cancellation, StringBuilder log, OutputStream live) {
    Target target = config.target(job.target());
    RulesDigest required = job.rules();
    if (required != null && !rules(target).satisfies(required)) {
      return new Outcome.Outage(rules(target).describeMismatch(required, target));
    }
    var steps =
        new Job.Visitor<Work<Outcome>>() {
          @Override
          public Work<Outcome> build(Job.Build build) {
            return context -> buildJob(context, job, log, live).build(build);
          }

          @Override
          public Work<Outcome> tryBuild(Job.Try attempt) {
            return context -> buildJob(context, job, log, live).tryBuild(attempt);
          }

          @Override
          public Work<Outcome> land(Job.Land land) {
            return context -> runLanding(context, land);
          }

          @Override
          public Work<Outcome> previews(Job.Previews previews) {
            return context ->
                new PreviewJob(context)
                    .moved(previews.known(), () -> landings.awaitNone(cancellation));
          }
        };
    return inContext(target, cancellation, job.accept(steps));
  }

  private BuildJob buildJob(JobContext context, Job job, StringBuilder log, OutputStream live) {
    // A missing signing key should show now, not after an hour's build.
    context.target().find(Keys.SIGNING_KEY).ifPresent(SigningKey::read);
    var checks = job instanceof Job.Build build ? build.checks() : null;
    var selection = new CheckSelection(context, checks, plugins.has(Hook.PRE_COMMIT));
    return new BuildJob(
        context,
        plugins,
        List.of(
            new PluginVerifier(context, plugins, selection),
            new CommandVerifier(context, commands.writingTo(live), log, selection),
            new CiVerifier(context, job.id(), log)),
        selection);
  }

  private Outcome runLanding(JobContext context, Job.Land job) throws IOException {
    SigningKey key = context.target().find(Keys.SIGNING_KEY).map(SigningKey::read).orElse(null);
    landings.begin();
    try {
      return new LandJob(context, key, plugins.has(Hook.PRE_COMMIT)).land(job);
    } finally {
      landings.end();
    }
  }

  private RulesDigest rules(Target target) {
    return Objects.requireNonNull(rules.get(target.name()));
  }

  private <T> T inContext(Target target, Cancellation cancellation, Work<T> work) {
    Mirror mirror = null;
    try {
      Forge forge = forges.forLanding(target);
      Branch trunk = forge.trunk();
      TargetWorkspace workspace = workspace(target);
      mirror = mirrors.in(workspace.treeDir().mirror(), target, trunk);
      var context =
          new JobContext(target, forge, trunk, workspace, mirror, committer, dryRun, cancellation);
      T result = work.run(context);
      mirrors.tidy(mirror);
      return result;
    } catch (IOException | GitException | RevWalkException | JGitInternalException e) {
      if (mirror != null) {
        mirror.discard(ErrorMessages.describe(e));
      }
      throw new ForgeException(
          ForgeException.Kind.TRANSIENT, "Cannot use the mirror of " + target, e);
    }
  }

  private TargetWorkspace workspace(Target target) throws IOException {
    synchronized (workspaces) {
      TargetWorkspace workspace = workspaces.get(target.name());
      if (workspace == null) {
        workspace = new TargetWorkspace(config, target, plugins, rules(target));
        workspaces.put(target.name(), workspace);
      }
      return workspace;
    }
  }
}

package io.tarmac4j.merger.job;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.git.GitException;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.context.TargetWorkspace;
import io.tarmac4j.merger.land.LandJob;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.merger.mirror.MirrorCache;
import io.tarmac4j.merger.signing.SigningKey;
import io.tarmac4j.merger.verify.BuildCommands;
import io.tarmac4j.merger.verify.CommandVerifier;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Preview;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.eclipse.jgit.api.errors.JGitInternalException;
import org.eclipse.jgit.errors.RevWalkException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does jobs, any number at once. Whatever goes wrong on the way is an outage, never a verdict. */
public final class Jobs implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Jobs.class);

  /** How a job ended, and its commands' output; both fit to send. */
  public record Result(Outcome outcome, String log) {}

  private interface Work<T> {
    T at(JobContext context) throws IOException;
  }

  private final Config config;
  private final Forges forges;
  private final Plugins plugins;
  private final boolean dryRun;
  private final Person committer;
  private final BuildCommands commands;
  private final MirrorCache mirrors = new MirrorCache();
  private final Map<String, TargetWorkspace> workspaces = new HashMap<>();
  private final AtomicInteger landing = new AtomicInteger();

  public Jobs(Config config, Forges forges, Plugins plugins, boolean dryRun) {
    this.config = config;
    this.forges = forges;
    this.plugins = plugins;
    this.dryRun = dryRun;
    this.committer = config.committer();
    this.commands = new BuildCommands(config);
  }

  /** Does a job; it throws nothing. */
  public Result run(Job job, Cancellation cancellation) {
    Result result;
    try {
      result =
          cancellation.isCancelled()
              ? new Result(new Outcome.Stopped(), "")
              : at(config.target(job.target()), context -> run(job, context, cancellation));
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      LOG.debug("Job {} failed", job.id(), e);
      result = new Result(new Outcome.Outage(ErrorMessages.describe(e)), "");
    }
    // A cancelled plugin says skip and a killed git fails, neither of which is news.
    Outcome outcome =
        cancellation.isCancelled() && !(result.outcome() instanceof Outcome.Landed)
            ? new Outcome.Stopped()
            : result.outcome();
    var sanitizer = new OutcomeSanitizer(config);
    Outcome told = sanitizer.of(outcome);
    // A skip leaves no comment, so without a command's output its log must say why.
    String log =
        result.log().isEmpty() && told instanceof Outcome.Skipped skipped
            ? skipped.finding().comment()
            : result.log();
    return new Result(told, sanitizer.log(log));
  }

  /** As a Previews job, but a fault is thrown. */
  public Outcome.Previewed previews(Target target, Map<String, String> known) {
    return at(target, context -> new PreviewJob(context).moved(known, () -> true));
  }

  /** One proposal's preview, with a longer diff. A fault is thrown. */
  public Preview preview(Target target, Proposal proposal) {
    return at(target, context -> new PreviewJob(context).of(proposal));
  }

  /** Frees the memory of targets that have been quiet for a while. */
  public void closeIdle() {
    mirrors.closeIdle();
  }

  @Override
  public void close() {
    mirrors.close();
    synchronized (workspaces) {
      workspaces.values().forEach(workspace -> workspace.treeDir().close());
      workspaces.clear();
    }
  }

  private Result run(Job job, JobContext context, Cancellation cancellation) throws IOException {
    if (job instanceof Job.Previews previews) {
      return new Result(
          new PreviewJob(context).moved(previews.known(), () -> giveWay(cancellation)), "");
    }
    // Read for builds too: a key that is missing should not show only after an hour's build.
    SigningKey key = context.target().find(Keys.SIGNING_KEY).map(SigningKey::read).orElse(null);
    if (job instanceof Job.Land land) {
      landing.incrementAndGet();
      try {
        return new Result(new LandJob(context, key, cancellation).land(land), "");
      } finally {
        landing.decrementAndGet();
      }
    }
    var verifier = new CommandVerifier(context, plugins, commands, cancellation);
    var build = new BuildJob(context, verifier, cancellation);
    Outcome outcome =
        job instanceof Job.Try attempt ? build.attempt(attempt) : build.build((Job.Build) job);
    return new Result(outcome, verifier.log());
  }

  /** Previews pause while something lands, but for a second at most, so that they do end. */
  private boolean giveWay(Cancellation cancellation) {
    for (int pauses = 0; landing.get() > 0 && pauses < 50; pauses++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
    }
    return !cancellation.isCancelled();
  }

  private <T> T at(Target target, Work<T> work) {
    Mirror mirror = null;
    try {
      Forge forge = forges.forLanding(target);
      Branch trunk = forge.trunk();
      TargetWorkspace workspace = workspace(target);
      mirror = mirrors.in(workspace.treeDir().mirror());
      T result =
          work.at(new JobContext(target, forge, trunk, workspace, mirror, committer, dryRun));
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
        workspace = new TargetWorkspace(config, target);
        workspaces.put(target.name(), workspace);
      }
      return workspace;
    }
  }
}

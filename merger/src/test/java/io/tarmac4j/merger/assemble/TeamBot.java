package io.tarmac4j.merger.assemble;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.PrerequisiteTips;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.context.TargetWorkspace;
import io.tarmac4j.merger.job.Jobs;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.MergeMethod;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.RulesDigest;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;

/**
 * The merger as a team sees it, with proposals kept in memory. It either runs whole jobs, which
 * fetch and push, or assembles in the team's own repository, which is many times faster.
 */
final class TeamBot implements AutoCloseable {
  /** A proposal, with what the forge knows besides. */
  private record Proposed(Proposal proposal, ObjectId tip, List<String> forkPoints) {}

  private final Map<String, Proposed> proposals = new HashMap<>();
  final TeamRepository repository;
  private final Mirror mirror;
  private final JobContext context;
  private final Jobs jobs;

  TeamBot(Path directory, MergeMethod method, boolean wholeJobs, boolean oneFile)
      throws IOException {
    mirror = Mirror.open(directory.resolve("team.git"));
    repository = new TeamRepository(mirror.repository(), oneFile);
    String text =
        "[Tarmac]\ncommitter = Bot <bot@example.org>\nsandbox = none\n[git:team]\nurl = %s\nmerge_method = %s";
    Config config = Config.parse(text.formatted(mirror.directory(), method), Dirs.under(directory));
    Forge forge = forge(Remote.at(mirror.directory().toString()));
    Plugins plugins = Plugins.load(config);
    jobs = wholeJobs ? new Jobs(config, new Forges(any -> forge), plugins, false) : null;
    context = context(config, forge, mirror);
  }

  static JobContext context(Config config, Forge forge, Mirror mirror) throws IOException {
    Target target = config.targets().get(0);
    Plugins plugins = Plugins.load(config);
    var workspace = new TargetWorkspace(config, target, plugins, RulesDigest.of(target, plugins));
    return new JobContext(
        target,
        forge,
        forge.trunk(),
        workspace,
        mirror,
        config.committer(),
        false,
        new Cancellation());
  }

  Change propose(
      String name,
      ObjectId tip,
      String prerequisite,
      List<String> forkPoints,
      Status status,
      Proposal.Approval approval) {
    var source = new Proposal.Source("", name);
    var before = prerequisite == null ? null : new Proposal.Source("", prerequisite);
    var proposal =
        new Proposal(
            name, null, status, source, before, "Land", null, "ada", approval, false, null);
    proposals.put(name, new Proposed(proposal, tip, forkPoints));
    return proposal.change();
  }

  /** Lands a change on trunk, and returns trunk's new tip or the refusal. */
  ObjectId land(ObjectId trunk, Change change) throws IOException, JobAborted {
    Proposed proposed = proposals.get(change.proposal());
    if (jobs != null) {
      repository.set("refs/heads/main", trunk);
      repository.set("refs/heads/" + change.proposal(), proposed.tip());
      Outcome outcome = run(new Job.Build("build", "git:team", List.of(change), null));
      if (outcome instanceof Outcome.Passed passed) {
        String tree = passed.stack().tree();
        outcome = run(new Job.Land("land", "git:team", List.of(change), tree, null, passed.pass()));
      }
      if (!(outcome instanceof Outcome.Landed)) {
        throw new JobAborted(outcome);
      }
      return repository.git().resolve("refs/heads/main");
    }
    var snapshot = new ProposalSnapshot(context.forge(), change);
    snapshot.locate(source -> Optional.of(proposed.tip()));
    if (BatchSnapshot.held(context, trunk, snapshot).isPresent()) {
      return trunk;
    }
    var assembler = new Assembler(context, trunk, null);
    assembler.addAll(List.of(snapshot));
    return assembler.assembly().tip();
  }

  private Outcome run(Job job) {
    return jobs.run(job, new Cancellation()).outcome();
  }

  private Forge forge(Remote remote) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          Proposal about = arguments != null && arguments[0] instanceof Proposal it ? it : null;
          return switch (method.getName()) {
            case "trunk" -> new Branch(remote, "refs/heads/main");
            case "find" ->
                Optional.of(proposals.get(((Change) arguments[0]).proposal()).proposal());
            case "source" -> new Branch(remote, "refs/heads/" + about.id());
            case "votes" -> List.of();
            case "review" -> new Review(TestForge.ADA, TestForge.GRACE, List.of(), List.of());
            case "prerequisites" ->
                List.of(proposals.get(about.prerequisite().branch()).proposal());
            case "prerequisiteTips" ->
                new PrerequisiteTips(proposals.get(about.id()).forkPoints(), List.of());
            default -> InvocationHandler.invokeDefault(proxy, method, arguments);
          };
        };
    return (Forge)
        Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Forge.class}, handler);
  }

  @Override
  public void close() {
    if (jobs != null) {
      jobs.close();
    }
    context.workspace().treeDir().close();
    mirror.close();
  }
}

package io.tarmac4j.merger.verify;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.StagingBranches;
import io.tarmac4j.forge.git.PushResult;
import io.tarmac4j.merger.assemble.Assembly;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Pushes the merged tree to a staging branch for an outside CI. The router waits for the checks,
 * and deletes the branch. It must be the last verifier, since it never answers Passed for a target
 * with {@code ci_checks}.
 *
 * @param job the id of the build or the try
 */
public record CiVerifier(JobContext context, String job, StringBuilder log) implements Verifier {
  private static final Logger LOG = LoggerFactory.getLogger(CiVerifier.class);

  @Override
  public Outcome verify(Assembly assembly) throws IOException, JobAborted {
    List<String> checks = context.target().get(Keys.CI_CHECKS);
    if (checks.isEmpty()) {
      return assembly.passed();
    } else if (context.dryRun()) {
      LOG.warn("{}: a dry run stages nothing, so ci_checks are not run", context.target());
      return assembly.passed();
    }
    for (Assembly.Layer layer : assembly.layers()) {
      // The CI may have secrets, so it never gets a commit that nobody chose.
      if (!layer.revision().name().equals(layer.change().revision())) {
        return new Outcome.Withdrawn(
            layer.change().proposal(), "the commit that was asked for is no longer on its branch");
      }
    }
    JobAborted.ifCancelled(context.cancellation());
    ObjectId commit = commit(assembly);
    String ref = new StagingBranches(context.target()).ref(job, commit.name());
    var branch = new Branch(context.trunk().remote(), ref);
    PushResult push = context.mirror().push(branch, null, commit);
    if (push instanceof PushResult.Declined declined) {
      return new Outcome.Declined(
          new Finding(
              "the remote declined the staging branch: "
                  + declined.words().lines().findFirst().orElse(""),
              "The remote declined the staging branch %s, so the CI could not run:\n\n%s"
                  .formatted(branch.name(), declined.words())));
    } else if (!(push instanceof PushResult.Pushed)) {
      return new Outcome.Outage("the staging branch " + branch.name() + " has another commit");
    }
    log.append(
        "Staged %s on %s for the checks %s\n"
            .formatted(commit.name(), branch.name(), String.join(", ", checks)));
    return new Outcome.Staged(assembly.passed(), ref, commit.name());
  }

  /**
   * The message has no text from a proposal, where "[skip ci]" would stop the CI. The time is the
   * parent's, so that a job which is delivered again stages the same commit.
   */
  private ObjectId commit(Assembly assembly) throws IOException {
    var repository = context.mirror().repository();
    var bot =
        new PersonIdent(
            context.committer().name(),
            Objects.requireNonNullElse(context.committer().email(), ""),
            repository.parseCommit(assembly.base()).getCommitterIdent().getWhenAsInstant(),
            ZoneOffset.UTC);
    var commit = new CommitBuilder();
    commit.setTreeId(assembly.tree());
    commit.setParentId(assembly.base());
    commit.setAuthor(bot);
    commit.setCommitter(bot);
    commit.setMessage("Staged by Tarmac for attempt " + job + "\n");
    try (var inserter = repository.newObjectInserter()) {
      ObjectId id = inserter.insert(commit);
      inserter.flush();
      return id;
    }
  }
}

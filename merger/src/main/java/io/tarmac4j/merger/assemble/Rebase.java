package io.tarmac4j.merger.assemble;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.merger.message.Trailers;
import io.tarmac4j.merger.mirror.CommitWriter;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.merger.mirror.TreeMergeResult;
import io.tarmac4j.model.Finding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;

/**
 * Replays each commit with its own author and message, and puts the trailers on the last. As with
 * {@code git rebase}, merge commits are left out, and so are changes that the tip has already.
 */
record Rebase(Mirror mirror, CommitWriter commits) implements MergeStrategy {
  private static final int MOST_COMMITS = 1000;

  private record Pick(RevCommit original, ObjectId tree) {}

  @Override
  public Result apply(Contribution source, CommitText text) throws IOException {
    if (source.commits().size() > MOST_COMMITS) {
      return new Blocked(
          Finding.of(
              "it has %d commits, and at most %d are rebased"
                  .formatted(source.commits().size(), MOST_COMMITS)));
    }
    List<RevCommit> plain = source.commits().stream().filter(c -> c.getParentCount() < 2).toList();
    var picks = new ArrayList<Pick>();
    ObjectId tree = mirror.history().tree(source.onto());
    for (RevCommit commit : plain) {
      TreeMergeResult picked = mirror.merges().pick(tree, commit);
      if (!picked.clean() && !wasCherryPicked(commit, source)) {
        return ConflictMessage.in(picked, "Rebasing commit " + commit.abbreviate(7).name());
      }
      if (picked.clean() && (!picked.tree().equals(tree) || isEmpty(commit))) {
        tree = picked.tree();
        picks.add(new Pick(commit, tree));
      }
    }
    if (plain.size() < source.commits().size()) {
      TreeMergeResult whole = source.merge(mirror);
      if (!whole.clean()) {
        return ConflictMessage.in(whole, "Merging this proposal");
      } else if (!whole.tree().equals(tree)) {
        return new Blocked(
            new Finding(
                "a rebase would lose changes made in its merge commits",
                "This branch has merge commits with changes of their own, which a rebase would"
                    + " lose. Rebase it onto the target, and have it approved again."));
      }
    }
    return new Applied(write(picks, source, text));
  }

  private ObjectId write(List<Pick> picks, Contribution source, CommitText text)
      throws IOException {
    var mark = new Trailers.Mark(text.proposal(), source.revision().name(), picks.size());
    ObjectId tip = source.onto();
    int left = picks.size();
    for (Pick pick : picks) {
      String own = Trailers.clean(pick.original().getFullMessage());
      String message = own.isEmpty() ? text.message() : own;
      tip =
          commits.write(
              pick.tree(),
              List.of(tip),
              Objects.requireNonNullElseGet(
                  pick.original().getAuthorIdent(), text.credits()::ident),
              --left > 0
                  ? message + "\n"
                  : Trailers.append(message, mark, text.credits().reviewers(), List.of()));
    }
    return tip;
  }

  /** A commit that was empty from the start is kept, as git keeps it. */
  private boolean isEmpty(RevCommit commit) throws IOException {
    return commit.getParentCount() == 1
        && commit.getTree().equals(mirror.history().tree(commit.getParent(0)));
  }

  /** Whether the tip has a commit with the same patch. It is slow, so asked only on a conflict. */
  private boolean wasCherryPicked(RevCommit commit, Contribution source) {
    return GitCommand.in(mirror.directory())
        .env("GIT_DIR", ".")
        .text("rev-list", "--cherry", source.onto().name() + "..." + commit.name())
        .contains("=" + commit.name());
  }
}

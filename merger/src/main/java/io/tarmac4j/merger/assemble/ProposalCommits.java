package io.tarmac4j.merger.assemble;

import static java.util.stream.Collectors.joining;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.merger.message.Credits;
import io.tarmac4j.merger.message.Trailers;
import io.tarmac4j.merger.mirror.CommitWriter;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.merger.mirror.TreeMergeResult;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.config.MergeMethod;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevCommit;

/**
 * Makes the commits that land a proposal, by one of the values of {@code merge_method}. The
 * proposal must have commits of its own.
 */
record ProposalCommits(
    Mirror mirror,
    CommitWriter commits,
    Contribution source,
    String proposal,
    String text,
    Credits credits) {
  private static final int MOST_REBASED = 1000;
  private static final int CONFLICTS_IN_SUMMARY = 3;
  private static final int CONFLICTS_IN_COMMENT = 100;

  /** The proposal cannot be applied to this tip. */
  static final class Blocked extends Exception {
    private static final long serialVersionUID = 1;
    final transient Finding finding;

    Blocked(Finding finding) {
      this.finding = finding;
    }
  }

  private record Pick(RevCommit original, ObjectId tree) {}

  /** Returns the new tip, or the old one if the proposal adds nothing to it. */
  ObjectId write(MergeMethod method) throws IOException, Blocked {
    ObjectId onto = source.onto();
    return switch (method) {
      // A merge commit is made even where a fast-forward would do.
      case MERGE -> commit(mergedTree(), List.of(onto, source.revision()));
      case SQUASH -> {
        ObjectId tree = mergedTree();
        yield tree.equals(mirror.history().tree(onto)) ? onto : commit(tree, List.of(onto));
      }
      case REBASE -> rebase();
    };
  }

  private ObjectId mergedTree() throws IOException, Blocked {
    TreeMergeResult merged = source.merge(mirror);
    if (!merged.clean()) {
      throw conflicts(merged, "Merging this proposal");
    }
    return merged.tree();
  }

  private ObjectId commit(ObjectId tree, List<ObjectId> parents) throws IOException {

    var mark = new Trailers.Mark(proposal, source.revision().name(), 1);
    String message = Trailers.append(text, mark, credits.reviewers(), credits.coAuthors());
    return commits.write(tree, parents, credits.ident(), message);
  }

  /**
   * Replays each commit with its own author and message, and puts the trailers on the last. As with
   * {@code git rebase}, merge commits are left out, and so are changes that the tip has already.
   */
  private ObjectId rebase() throws IOException, Blocked {
    int count = source.commits().size();
    if (count > MOST_REBASED) {
      throw new Blocked(
          Finding.of(
              "it has %d commits, and at most %d are rebased".formatted(count, MOST_REBASED)));
    }
    List<RevCommit> plain = source.commits().stream().filter(c -> c.getParentCount() < 2).toList();
    var picks = new ArrayList<Pick>();
    ObjectId tree = mirror.history().tree(source.onto());
    for (RevCommit commit : plain) {
      TreeMergeResult picked = mirror.merges().pick(tree, commit);
      if (!picked.clean() && !wasCherryPicked(commit)) {
        throw conflicts(picked, "Rebasing commit " + commit.abbreviate(7).name());
      }
      if (picked.clean() && (!picked.tree().equals(tree) || isEmpty(commit))) {
        tree = picked.tree();
        picks.add(new Pick(commit, tree));
      }
    }
    if (plain.size() < count && !mergedTree().equals(tree)) {
      throw new Blocked(
          new Finding(
              "a rebase would lose changes made in its merge commits",
              "This branch has merge commits with changes of their own, which a rebase would"
                  + " lose. Rebase it onto the target, and have it approved again."));
    }
    return replay(picks);
  }

  private ObjectId replay(List<Pick> picks) throws IOException {
    var mark = new Trailers.Mark(proposal, source.revision().name(), picks.size());
    ObjectId tip = source.onto();
    int left = picks.size();
    for (Pick pick : picks) {
      String own = Trailers.clean(pick.original().getFullMessage());
      String message = own.isEmpty() ? text : own;
      PersonIdent author =
          Objects.requireNonNullElseGet(pick.original().getAuthorIdent(), credits::ident);
      String whole =
          --left > 0
              ? message + "\n"
              : Trailers.append(message, mark, credits.reviewers(), List.of());
      tip = commits.write(pick.tree(), List.of(tip), author, whole);
    }
    return tip;
  }

  /** A commit that was empty from the start is kept, as git keeps it. */
  private boolean isEmpty(RevCommit commit) throws IOException {
    return commit.getParentCount() == 1
        && commit.getTree().equals(mirror.history().tree(commit.getParent(0)));
  }

  /** Whether the tip has a commit with the same patch. It is slow, so asked only on a conflict. */
  private boolean wasCherryPicked(RevCommit commit) {
    return GitCommand.in(mirror.directory())
        .env("GIT_DIR", ".")
        .text("rev-list", "--cherry", source.onto().name() + "..." + commit.name())
        .contains("=" + commit.name());
  }

  /** The comment begins with what was being done, such as "Merging it". */
  private static Blocked conflicts(TreeMergeResult merged, String doing) {
    List<String> paths = merged.conflicts();
    return new Blocked(
        new Finding(
            "conflicts in " + list(paths, CONFLICTS_IN_SUMMARY, ", "),
            doing
                + " conflicts in:\n\n  "
                + list(paths, CONFLICTS_IN_COMMENT, "\n  ")
                + "\n\nBring the branch up to date with the target, and have it approved again."));
  }

  private static String list(List<String> paths, int most, String separator) {
    return paths.stream()
            .limit(most)
            .map(path -> path.replaceAll("\\p{Cntrl}", "?"))
            .collect(joining(separator))
        + (paths.size() > most ? separator + "and " + (paths.size() - most) + " more" : "");
  }
}

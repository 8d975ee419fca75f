package io.tarmac4j.merger.assemble;

import static java.util.stream.Collectors.joining;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.merger.message.CommitText;
import io.tarmac4j.merger.message.Credits;
import io.tarmac4j.merger.message.Trailers;
import io.tarmac4j.merger.mirror.CommitWriter;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.merger.mirror.TreeMergeResult;
import io.tarmac4j.model.Change;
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
    Change change,
    String text,
    Credits credits) {
  private static final int MOST_REBASED = 1000;
  private static final int CONFLICTS_IN_SUMMARY = 3;
  private static final int CONFLICTS_IN_COMMENT = 100;

  private record Pick(RevCommit original, ObjectId tree) {}

  /** The source's commits that trunk gets by this method, themselves or as their changes. */
  List<RevCommit> landing(MergeMethod method) throws IOException {
    if (method == MergeMethod.SQUASH) {
      return source.credited();
    } else if (method == MergeMethod.REBASE) {
      return source.credited().stream().filter(commit -> commit.getParentCount() < 2).toList();
    }
    var all = new ArrayList<RevCommit>();
    for (ObjectId commit : mirror.history().added(source.onto(), source.revision())) {
      all.add(mirror.history().read(commit));
    }
    return all;
  }

  /** Returns the new tip, or the old one if the proposal adds nothing to it. */
  ObjectId write(MergeMethod method) throws IOException, CannotMerge {
    ObjectId onto = source.onto();
    return switch (method) {
      // A merge commit is made even where a fast-forward would do.
      case MERGE -> commit(mergedTree(), List.of(onto, source.revision()), List.of());
      case SQUASH -> {
        ObjectId tree = mergedTree();
        yield tree.equals(mirror.history().tree(onto))
            ? onto
            : commit(tree, List.of(onto), Trailers.signOffs(source.messages()));
      }
      case REBASE -> rebase();
    };
  }

  private ObjectId mergedTree() throws IOException, CannotMerge {
    TreeMergeResult merged = source.merge(mirror);
    if (!merged.clean()) {
      throw conflicts(merged, "Merging this proposal", "Bring the branch up to date with");
    }
    return merged.tree();
  }

  private ObjectId commit(ObjectId tree, List<ObjectId> parents, List<String> signOffs)
      throws IOException {
    var mark = new Trailers.Mark(change.proposal(), source.revision().name(), 1);
    String message =
        Trailers.append(
            Trailers.add(text, signOffs), mark, credits.reviewers(), credits.coAuthors());
    return commits.write(tree, parents, credits.ident(), message, change);
  }

  /**
   * Replays each commit with its own author and message, and puts the trailers on the last. As with
   * {@code git rebase}, merge commits are left out, and so are changes that the tip has already.
   */
  private ObjectId rebase() throws IOException, CannotMerge {
    int count = source.commits().size();
    if (count > MOST_REBASED) {
      throw new CannotMerge(
          Finding.of(
              "it has %d commits, and at most %d are rebased".formatted(count, MOST_REBASED)));
    }
    List<RevCommit> plain = source.commits().stream().filter(c -> c.getParentCount() < 2).toList();
    var picks = new ArrayList<Pick>();
    ObjectId tree = mirror.history().tree(source.onto());
    for (RevCommit commit : plain) {
      if (!source.restores() && source.copied().contains(commit)) {
        continue;
      }
      TreeMergeResult picked = mirror.merges().pick(tree, commit);
      if (!picked.clean() && !wasCherryPicked(commit)) {
        String doing = "Rebasing commit " + commit.abbreviate(7).name();
        throw conflicts(picked, doing, "Rebase the branch onto");
      }
      if (picked.clean() && (!picked.tree().equals(tree) || isEmpty(commit))) {
        tree = picked.tree();
        picks.add(new Pick(commit, tree));
      }
    }
    if (plain.size() < count && !source.merge(mirror).keeps(tree)) {
      throw new CannotMerge(
          new Finding(
              "a rebase would lose changes made in its merge commits",
              "This branch has merge commits with changes of their own, which a rebase would"
                  + " lose. Rebase it onto the target, and have it approved again."));
    }
    return replay(picks);
  }

  private ObjectId replay(List<Pick> picks) throws IOException {
    var mark = new Trailers.Mark(change.proposal(), source.revision().name(), picks.size());
    ObjectId tip = source.onto();
    int left = picks.size();
    for (Pick pick : picks) {
      String own = Trailers.withoutMarks(CommitText.message(pick.original()));
      String message = own.isBlank() ? text + "\n" : own;
      PersonIdent author =
          Objects.requireNonNullElseGet(pick.original().getAuthorIdent(), credits::ident);
      boolean last = --left == 0;
      String whole =
          last ? Trailers.append(message, mark, credits.reviewers(), List.of()) : message;
      tip = commits.write(pick.tree(), List.of(tip), author, whole, last ? change : null);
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
    return !source.restores() && hasSamePatch(commit);
  }

  private boolean hasSamePatch(RevCommit commit) {
    return GitCommand.in(mirror.directory())
        .env("GIT_DIR", ".")
        .text("rev-list", "--cherry", source.onto().name() + "..." + commit.name())
        .contains("=" + commit.name());
  }

  /** The comment begins with what was being done, such as "Merging it". */
  private static CannotMerge conflicts(TreeMergeResult merged, String doing, String advice) {
    List<String> paths = merged.conflicts();
    return new CannotMerge(
        new Finding(
            "conflicts in " + list(paths, CONFLICTS_IN_SUMMARY, ", "),
            doing
                + " conflicts in:\n\n  "
                + list(paths, CONFLICTS_IN_COMMENT, "\n  ")
                + "\n\n"
                + advice
                + " the target, and have it approved again."));
  }

  private static String list(List<String> paths, int most, String separator) {
    return paths.stream()
            .limit(most)
            .map(path -> path.replaceAll("\\p{Cntrl}", "?"))
            .collect(joining(separator))
        + (paths.size() > most ? separator + "and " + (paths.size() - most) + " more" : "");
  }
}

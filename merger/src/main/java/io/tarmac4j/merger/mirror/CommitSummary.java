package io.tarmac4j.merger.mirror;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.merger.message.Trailers;
import io.tarmac4j.model.Change;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.util.RawParseUtils;
import org.jspecify.annotations.Nullable;

/**
 * What a commit says of its origin.
 *
 * @param mark its {@code Tarmac-Proposal} trailer, which a cherry-pick copies
 * @param approval the approval under which the bot made it; absent on a copy, and on the commits of
 *     earlier versions
 * @param identity its author, author date and subject, which rebases and cherry-picks keep
 */
public record CommitSummary(
    Trailers.@Nullable Mark mark, @Nullable String approval, String identity) {
  private static final String HEADER = "tarmac-approval ";

  static CommitSummary of(RevCommit commit) {
    byte[] raw = commit.getRawBuffer();
    // An amended commit keeps the header, which then names another tree.
    String start = HEADER + commit.getTree().name() + " ";
    String approval =
        new String(raw, 0, Math.max(0, RawParseUtils.commitMessage(raw, 0)), UTF_8)
            .lines()
            .filter(line -> line.startsWith(start))
            .map(line -> line.substring(start.length()))
            .findFirst()
            .orElse(null);
    PersonIdent author = commit.getAuthorIdent();
    String identity =
        author == null
            ? commit.name()
            : author.getEmailAddress()
                + " "
                + author.getWhenAsInstant()
                + " "
                + commit.getShortMessage();
    return new CommitSummary(
        Trailers.mark(commit.getFullMessage()).orElse(null), approval, identity);
  }

  static String header(ObjectId tree, Change approval) {
    return HEADER + tree.name() + " " + name(approval);
  }

  /** Whether the bot made the commit under this approval. */
  public boolean isUnder(Change change) {
    return approval != null
        && (approval.equals(name(change))
            || approval.equals(change.approvedAt().toString())
            || (change.approvalId() == null && approval.startsWith(change.approvedAt() + " ")));
  }

  private static String name(Change change) {
    String id = change.approvalId();
    return change.approvedAt() + (id == null ? "" : " " + id.replaceAll("[^!-~]", "_"));
  }
}

package io.tarmac4j.forge.plain;

import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Reviewing;
import io.tarmac4j.forge.plain.ProposalRecord.Text;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;

/**
 * What people do to proposals on plain Git: propose, vote, approve and so on. Each is one push.
 * What cannot be done is a permanent {@link ForgeException} that says why.
 */
record ReviewActions(TrunkResolver trunk, RecordStore records, SourceBranches sources)
    implements Reviewing {

  @Override
  public Person caller() {
    return GitIdentity.in(Path.of("").toAbsolutePath(), System.getenv());
  }

  /**
   * A Merged proposal is replaced by a new one. Any other needs review again, unless it is Approved
   * at the branch's tip.
   */
  @Override
  public Proposal propose(
      String name,
      @Nullable String message,
      @Nullable String prerequisite,
      boolean approve,
      Person who) {
    Branch source = source(name);
    String before =
        prerequisite == null || prerequisite.isEmpty() ? null : source(prerequisite).name();
    if (source.name().equals(before)) {
      throw permanent(before + " cannot be its own prerequisite.");
    }
    String tip = sources.tip(source);
    // A proposal for a mistyped target would never be polled.
    var tips = new ProposalRecord.Tips(tip, sources.tip(trunk.branch()));
    return change(
        source,
        who,
        approve ? "Propose and approve" : "Propose",
        found -> {
          var record =
              found
                  .filter(present -> present.status() != Status.MERGED)
                  .orElseGet(() -> open(source, who, null, found));
          var known = record.proposedAt();
          // While the branch stays where it was, so does the target's tip that it is compared with.
          record = known != null && known.source().equals(tip) ? record : record.with(tips);
          String commitMessage = message == null ? record.text().commitMessage() : message;
          boolean untitled = commitMessage == null || commitMessage.isBlank();
          if (prerequisite != null && !Objects.equals(before, record.text().prerequisite())) {
            record = record.with(record.seenCommits().withoutForkPoints());
          }
          record =
              record.with(
                  new Text(
                      untitled ? null : commitMessage,
                      untitled ? sources.message(source, tip) : record.text().description(),
                      prerequisite == null ? record.text().prerequisite() : before));
          record = seenAt(record, tip);
          if (approve) {
            return record.approved(tip, who, Instant.now());
          }
          boolean stands =
              record.status() == Status.APPROVED && tip.equals(record.approvedRevision());
          return stands ? record : record.with(Status.NEEDS_REVIEW, null);
        });
  }

  @Override
  public Proposal vote(String name, Vote.Kind kind, @Nullable String comment, Person who) {
    if (kind == Vote.Kind.PENDING) {
      throw permanent("Pending is not a vote: it stands for a review that has not been given.");
    }
    var said = comment == null ? null : newComment(comment, who);
    Branch source = source(name);
    return change(
        source,
        who,
        "Vote " + kind + " on",
        found -> {
          var voted =
              unmerged(source, found)
                  .voted(who, kind, sources.findTip(source).orElse(null), Instant.now());
          return said == null ? voted : voted.with(said);
        });
  }

  @Override
  public Proposal approve(String name, Person who) {
    Branch source = source(name);
    return change(
        source,
        who,
        "Approve",
        found -> {
          ProposalRecord record = unmerged(source, found);
          String tip = sources.tip(source);
          return seenAt(record, tip).approved(tip, who, Instant.now());
        });
  }

  @Override
  public Proposal comment(String name, String text, Person who) {
    Branch source = source(name);
    var comment = newComment(text, who);
    return change(source, who, "Comment on", found -> proposed(source, found).with(comment));
  }

  @Override
  public Proposal unapprove(String name, Person who) {
    Branch source = source(name);
    return change(
        source,
        who,
        "Unapprove",
        found -> {
          var record = unmerged(source, found);
          return record.status() == Status.APPROVED
              ? record.with(Status.NEEDS_REVIEW, null)
              : record;
        });
  }

  @Override
  public Proposal close(String name, Person who) {
    Branch source = source(name);
    return change(
        source, who, "Close", found -> unmerged(source, found).with(Status.REJECTED, null));
  }

  /** Opens a proposal as {@link #land} does, but unapproved. Empty if there is no such branch. */
  Optional<Proposal> openForTry(String name, Person who) {
    Branch source = source(name);
    String tip = sources.findTip(source).orElse(null);
    if (tip == null) {
      return Optional.empty();
    }
    var tips = new ProposalRecord.Tips(tip, sources.tip(trunk.branch()));
    Function<Optional<ProposalRecord>, ProposalRecord> edit =
        found ->
            found
                .filter(it -> it.status() != Status.MERGED || tip.equals(it.lastRevision()))
                .orElseGet(() -> openForAuthor(source, tip, who, found).with(tips));
    return Optional.of(change(source, who, "Propose", edit));
  }

  private static ProposalRecord.Comment newComment(String text, Person who) {
    if (text.isBlank()) {
      throw permanent("The comment is empty.");
    }
    return new ProposalRecord.Comment(UUID.randomUUID().toString(), text, who);
  }

  /** A lander's approval, which opens the proposal if need be, with the commit's message. */
  Proposal land(String name, @Nullable String commit, Person lander) {
    Branch source = source(name);
    String revision = sources.resolve(source, commit);
    return change(
        source,
        lander,
        "Approve",
        found -> {
          boolean isNew =
              found.isEmpty()
                  || (found.get().status() == Status.MERGED
                      && !revision.equals(found.get().approvedRevision()));
          var record =
              isNew ? openForAuthor(source, revision, lander, found) : unmerged(source, found);
          return seenAt(record, revision).approved(revision, lander, Instant.now());
        });
  }

  private ProposalRecord seenAt(ProposalRecord record, String tip) {
    String prerequisite = record.text().prerequisite();
    List<String> shared =
        prerequisite == null
            ? List.of()
            : sources.forkPoints(
                source(record.branch()),
                new Branch(trunk.branch().remote(), Constants.R_HEADS + prerequisite));
    return record.with(record.seenCommits().with(tip, shared));
  }

  private Proposal change(
      Branch source,
      Person who,
      String action,
      Function<Optional<ProposalRecord>, ProposalRecord> edit) {
    return records
        .update(trunk.name(), source.name(), who, action, found -> Optional.of(edit.apply(found)))
        .orElseThrow()
        .proposal();
  }

  /** The commit's author is the proposer, so that a rejection reaches whoever can fix it. */
  private ProposalRecord openForAuthor(
      Branch source, String revision, Person asker, Optional<ProposalRecord> earlier) {
    RevCommit commit = sources.read(source, revision);
    PersonIdent author = commit.getAuthorIdent();
    boolean unknown = author == null || author.getEmailAddress().isBlank();
    Person proposer = unknown ? asker : Person.of(author.getName(), author.getEmailAddress());
    return open(source, proposer, commit.getFullMessage().stripTrailing(), earlier);
  }

  private static ProposalRecord open(
      Branch source, Person who, @Nullable String message, Optional<ProposalRecord> earlier) {
    var text = new Text(message, null, null);
    return ProposalRecord.open(source.name(), who, text, earlier.orElse(null));
  }

  private ProposalRecord proposed(Branch source, Optional<ProposalRecord> found) {
    String missing = "%s has not been proposed for %s. Run tarmac propose first.";
    return found.orElseThrow(() -> permanent(missing.formatted(source.name(), trunk.name())));
  }

  private ProposalRecord unmerged(Branch source, Optional<ProposalRecord> found) {
    var record = proposed(source, found);
    if (record.status() == Status.MERGED) {
      throw permanent(
          source.name() + " is merged already. To land more from it, propose it again.");
    }
    return record;
  }

  private Branch source(String name) {
    Branch target = trunk.branch();
    String ref = name.startsWith(Constants.R_HEADS) ? name : Constants.R_HEADS + name;
    if (!Repository.isValidRefName(ref)) {
      throw permanent("'" + name + "' is not a valid branch name.");
    } else if (ref.equals(target.ref())) {
      throw permanent(name + " is the branch that proposals land on.");
    }
    return new Branch(target.remote(), ref);
  }
}

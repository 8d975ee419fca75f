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
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/**
 * What people do to proposals on plain Git: {@code propose}, {@code vote} and {@code approve}. Each
 * is one push. What cannot be done is a permanent {@link ForgeException} that says why.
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
    sources.tip(trunk.branch());
    return change(
        source,
        who,
        approve ? "Propose and approve" : "Propose",
        found -> {
          var record =
              found
                  .filter(present -> present.status() != Status.MERGED)
                  .orElseGet(() -> open(source, who, null, found));
          String commitMessage = message == null ? record.text().commitMessage() : message;
          boolean untitled = commitMessage == null || commitMessage.isBlank();
          record =
              record.with(
                  new Text(
                      untitled ? null : commitMessage,
                      untitled ? sources.message(source, tip) : record.text().description(),
                      prerequisite == null ? record.text().prerequisite() : before));
          if (approve) {
            return record.approved(tip, who, Instant.now());
          }
          boolean stands =
              record.status() == Status.APPROVED && tip.equals(record.approvedRevision());
          return stands ? record : record.with(Status.NEEDS_REVIEW, null);
        });
  }

  @Override
  public Proposal vote(String name, Vote.Kind kind, Person who) {
    if (kind == Vote.Kind.PENDING) {
      throw permanent("Pending is not a vote: it stands for a review that has not been given.");
    }
    Branch source = source(name);
    return change(
        source,
        who,
        "Vote " + kind + " on",
        found ->
            unmerged(source, found)
                .voted(who, kind, sources.findTip(source).orElse(null), Instant.now()));
  }

  @Override
  public Proposal approve(String name, Person who) {
    Branch source = source(name);
    return change(
        source,
        who,
        "Approve",
        found -> unmerged(source, found).approved(sources.tip(source), who, Instant.now()));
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
              isNew
                  ? open(source, lander, sources.message(source, revision), found)
                  : unmerged(source, found);
          return record.approved(revision, lander, Instant.now());
        });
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

  private static ProposalRecord open(
      Branch source, Person who, @Nullable String message, Optional<ProposalRecord> earlier) {
    var text = new Text(message, null, null);
    return ProposalRecord.open(source.name(), who, text, earlier.orElse(null));
  }

  private ProposalRecord unmerged(Branch source, Optional<ProposalRecord> found) {
    if (found.isEmpty()) {
      throw permanent(
          "%s has not been proposed for %s. Run tarmac propose first."
              .formatted(source.name(), trunk.name()));
    } else if (found.get().status() == Status.MERGED) {
      throw permanent(
          source.name() + " is merged already. To land more from it, propose it again.");
    }
    return found.get();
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

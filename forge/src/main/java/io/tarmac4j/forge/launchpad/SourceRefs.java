package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.Kind.TRANSIENT;
import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.LandedBranch;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Set;
import org.eclipse.jgit.lib.Repository;

/** Reads and deletes the source branches of proposals, through Git. */
record SourceRefs(GitRemotes remotes, ProposalFinder proposals, Path emptyRepository) {
  /** The web service learns of a push only some time later. */
  String tip(Proposal proposal) {
    try (var local = open()) {
      String gone = "The branch " + proposal.source().branch() + " no longer exists";
      return new GitTransport(local)
          .tip(remotes.of(proposal.source()))
          .orElseThrow(() -> permanent(gone))
          .name();
    }
  }

  /** A dependent is into trunk already, and needs only its prerequisite's proposal. */
  void deleteLanded(Change change, Set<String> trunks) {
    Proposal landed = proposals.find(change).orElse(null);
    if (landed == null
        || landed.status() != Status.MERGED
        || !remotes.isOwn(landed.source())
        || isInUse(ProposalParser.ref(landed.source()))) {
      return;
    }
    try (var local = open()) {
      new LandedBranch(remotes.of(landed.source()), change.revision())
          .delete(new GitTransport(local), trunks);
    }
  }

  /** Whether an open proposal into the repository comes from this ref of it, or goes into it. */
  private boolean isInUse(String ref) {
    var open = new ArrayList<ApiEntry>();
    proposals.withStatus(ProposalFinder.OPEN, open::add);
    String own = remotes.repository().entry().link();
    return open.stream()
        .anyMatch(
            it ->
                it.has("target_git_path", ref)
                    || (it.has("source_git_path", ref)
                        && it.has("source_git_repository_link", own)));
  }

  private Repository open() {
    try {
      return Repositories.openOrCreate(emptyRepository);
    } catch (IOException e) {
      throw new ForgeException(TRANSIENT, "Cannot use " + emptyRepository, e);
    }
  }
}

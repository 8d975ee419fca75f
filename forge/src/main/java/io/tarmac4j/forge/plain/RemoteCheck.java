package io.tarmac4j.forge.plain;

import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Remote;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;

/** Tests that the bot can read and push to a remote, and that no proposal there is out of reach. */
record RemoteCheck(
    Remote remote,
    TrunkResolver trunk,
    ObjectCache objects,
    RecordStore records,
    StrandedRecords stranded) {
  String run() {
    Branch target = trunk.branch();
    ObjectId tip =
        objects
            .ask(git -> git.tip(target))
            .orElseThrow(() -> permanent(remote + " has no branch " + target.name() + "."));
    objects.ask(
        git -> {
          git.checkPush(remote);
          return remote;
        });
    var listing = records.list(target.name());
    if (!listing.unreadable().isEmpty()) {
      throw permanent(
          "%s has proposals that cannot be read: %s"
              .formatted(remote, String.join(", ", listing.unreadable())));
    }
    Optional<String> problem = stranded.problem(target.name(), listing.refs());
    if (problem.isPresent()) {
      throw permanent(problem.get());
    }
    long open = listing.open().size();
    return "%s of %s is at %s and accepts the login for pushing; open proposals: %s"
        .formatted(target.name(), remote, tip.abbreviate(7).name(), open);
  }
}

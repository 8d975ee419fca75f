package io.tarmac4j.forge.launchpad;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.launchpad.fake.FakeProposal;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SourceRefsTest extends OnLaunchpad {
  @Test
  void aLandedBranchIsDeletedUnlessItIsAForksHasMovedOrIsInUse() {
    var landed = new ArrayList<>(List.of(merged(widget.propose("forked"))));
    widget.trunkGit.git().text("fetch", "-q", widget.forkGit.url(), "forked:forked");
    for (String branch : List.of("done", "moved", "stable", "again")) {
      widget.trunkGit.commit(branch).file(branch, "x").push();
      landed.add(merged(widget.trunk.propose(branch, widget.trunk, widget.bo)));
    }
    widget.trunkGit.commit("moved").file("more", "x").push();
    widget.trunk.propose("again", widget.trunk, widget.bo);
    widget.propose("done");

    landed.forEach(change -> forge.deleteLandedBranch(change, Set.of("stable")));

    assertThat(widget.trunkGit.refs().keySet())
        .map(ref -> ref.replace("refs/heads/", ""))
        .containsOnly("main", "forked", "moved", "stable", "again");
    assertThat(widget.forkGit.refs()).containsKeys("refs/heads/forked", "refs/heads/done");
  }

  private Change merged(FakeProposal proposal) {
    Change change = forge.approve(id(proposal), null, new Person("bo", "Bo", null)).change();
    forge.conclude(change, Status.MERGED, change.revision());
    return change;
  }
}

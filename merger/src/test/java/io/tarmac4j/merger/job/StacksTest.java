package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.model.Preview;
import io.tarmac4j.model.config.MergeMethod;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A dependent lands its own changes, whatever became of its prerequisite's commits. */
class StacksTest extends MergerStory {
  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aCommitThatThePrerequisiteDroppedNeverLands(MergeMethod method) {
    configure("merge_method = " + method);
    var parent = forge.propose("parent").file("dropped", "x");
    var child = forge.propose("child").after(parent).approve();
    remote.set("parent", "parent~1");
    land(parent.approve());

    if (method == MergeMethod.MERGE) {
      assertThat(rejection(child).summary()).contains("its prerequisite dropped");
      assertThat(preview("child").problem()).contains("its prerequisite dropped");
    } else {
      assertThat(preview("child").diff()).contains("child.txt").doesNotContain("dropped");
      land(child);
      assertThat(remote.files()).containsOnlyKeys("README", "parent.txt", "child.txt");
    }
  }

  @Test
  void aCommitThatMayHaveBeenMovedToTheDependentIsSentBack() {
    configure("merge_method = squash");
    remote.commit("parent").file("a", "a").push();
    remote.commit("parent").file("moved", "x").push();
    var parent = forge.propose("parent");
    remote.commit("child").from("parent").file("c", "c").push();
    remote.set("parent", "parent~1");
    var child = forge.propose("child").after(parent).approve();
    land(parent.approve());

    assertThat(rejection(child).comment())
        .contains(remote.tip("child~1").substring(0, 7), "Rebase");
  }

  @ParameterizedTest
  @ValueSource(strings = {"squash", "rebase"})
  void anAmendedPrerequisiteNeedsNoRebaseOfItsDependent(String method) {
    configure("merge_method = " + method);
    remote.commit("parent").file("a", "old").by("Zoë", "zoe@example.org").push();
    var parent = forge.propose("parent");
    var child = forge.propose("child").after(parent).approve();
    remote.commit("parent").from("main").file("a", "new").by("Zoë", "zoe@example.org").push();

    land(parent.approve(), child);

    assertThat(remote.files()).containsEntry("a", "new").containsKey("child.txt");
    assertThat(remote.show("main").getFullMessage()).doesNotContain("Zoë");
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aDependentThatMergedTrunkAndResolvedHasNoFalseConflict(MergeMethod method) {
    configure("merge_method = " + method);
    remote.commit("main").file("a", "1\n").push();
    remote.commit("parent").file("a", "2\n").by("Zoë", "zoe@example.org").push();
    var parent = forge.propose("parent").approve();
    remote.commit("child").from("parent").file("a", "3\n").push();
    var child = forge.propose("child").after(parent);
    land(parent);
    remote.commit("main").file("a", "4\n").push();
    remote.commit("child").merging("main").file("a", "5\n").push();
    child.approve();

    if (method == MergeMethod.REBASE) {
      assertThat(rejection(child).comment())
          .contains("Rebase the branch")
          .doesNotContain("up to date");
    } else {
      land(child);
      assertThat(remote.files()).containsEntry("a", "5\n");
      assertThat(remote.show("main").getFullMessage()).doesNotContain("Zoë");
    }
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aDependentDoesNotBringBackARevertedPrerequisite(MergeMethod method) {
    configure("merge_method = " + method);
    var parent = forge.propose("parent").approve();
    var child = forge.propose("child").after(parent);
    land(parent);
    remote.commit("main").delete("parent.txt").push();

    land(child.approve());

    assertThat(remote.files()).containsOnlyKeys("README", "child.txt");
  }

  private Preview preview(String proposal) {
    Outcome outcome = run(new Job.Previews("previews", TestForge.TARGET, Map.of()));
    return as(Outcome.Previewed.class, outcome).previews().stream()
        .filter(preview -> preview.proposal().equals(proposal))
        .findFirst()
        .orElseThrow();
  }
}

package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.model.Preview;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PreviewJobTest extends MergerStory {
  @Test
  void showsWhatMergingNowWouldChange() {
    var parser = forge.propose("parser").file("NEWS", "news\n").file("README", "Café.\n");
    remote.commit("main").file("NEWS", "news\n").push();

    Preview preview = preview(parser);

    assertThat(List.of(preview.files(), preview.added(), preview.removed()))
        .containsExactly(2, 2, 1);
    assertThat(preview.diff()).contains("-A project.\n+Café.\n").doesNotContain("NEWS");
    assertThat(preview.conflicts()).isEmpty();
  }

  @Test
  void showsConflicts() {
    var parser = forge.propose("parser").file("README", "Ours.\n");
    remote.commit("main").file("README", "Theirs.\n").push();

    assertThat(preview(parser).conflicts()).containsExactly("README");
    assertThat(preview(parser).diff()).contains("+<<<<<<<");
  }

  @Test
  void leavesOutAPrerequisiteWhetherItIsOpenConflictingOrSquashed() {
    configure("merge_method = squash");
    var parser = forge.propose("parser").file("README", "Parser.\n").approve();
    var cli = forge.propose("cli").after(parser);
    String start = remote.tip();
    Preview open = preview(cli);
    remote.commit("main").file("README", "Other.\n").push();
    Preview conflicting = preview(cli);
    remote.set("main", start);
    forge.forge().conclude(parser.change(), Status.MERGED, land(parser).get(0).commit());

    assertThat(List.of(open, conflicting, preview(cli)))
        .allSatisfy(
            preview -> {
              assertThat(preview.files()).isEqualTo(1);
              assertThat(preview.diff()).contains("+++ b/cli.txt");
              assertThat(preview.conflicts()).isEmpty();
            });
  }

  @Test
  void onlyWhatMovedIsPreviewedAgain() {
    var one = forge.propose("one");
    forge.propose("two");
    forge.propose("gone");
    remote.deleteBranch("gone");
    var known = new HashMap<String, String>();

    assertThat(refresh(known))
        .extracting(Preview::problem)
        .hasSize(3)
        .contains("the source branch has been deleted");
    assertThat(refresh(known)).isEmpty();
    one.file("more", "more");
    assertThat(refresh(known)).extracting(Preview::proposal).containsExactly("one");
    remote.commit("main").file("NEWS", "news").push();
    assertThat(refresh(known)).hasSize(3);
  }

  @Test
  void aPrerequisiteThatCannotBeReadSpoilsNoOtherPreview() {
    intercept(
        "prerequisites",
        any -> {
          throw new ForgeException(ForgeException.Kind.PERMANENT, "parser is unreadable");
        });
    configure("");
    forge.propose("cli").after("parser");
    forge.propose("docs");

    assertThat(refresh(new HashMap<>()))
        .extracting(Preview::problem)
        .containsExactly("parser is unreadable", null);
  }

  @Test
  void aLongDiffIsCutButCountedInFull() {
    forge.propose("big").file("big.txt", "a line of some length\n".repeat(20_000));

    Preview preview = refresh(new HashMap<>()).get(0);

    assertThat(preview.added()).isEqualTo(20_000);
    assertThat(preview.diff())
        .hasSizeLessThan(263_000)
        .endsWith("length\n[The rest of the diff is left out.]\n");
  }

  private Preview preview(TestProposal proposal) {
    return jobs.preview(target(), proposal.read());
  }

  private List<Preview> refresh(Map<String, String> known) {
    var previewed =
        as(Outcome.Previewed.class, run(new Job.Previews("p", TestForge.TARGET, known)));
    previewed.previews().forEach(p -> known.put(p.proposal(), p.sourceTip() + " " + p.targetTip()));
    return previewed.previews();
  }
}

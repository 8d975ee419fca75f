package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.model.FailedTest;
import io.tarmac4j.model.messages.CheckRequest;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class NamedChecksTest extends MergerStory {
  private static final String PATHS =
      "check.docs.paths = docs/**, *.md\ncheck.server.paths = server/**, lib/**\n";
  private static final String LISTING =
      "echo $TARMAC_CHECK: $(git ls-files) >> %s; git diff --quiet HEAD && ! grep -rqs bad docs server";

  @BeforeEach
  void layOut() {
    land(
        forge
            .propose("first")
            .file("docs/a", "1")
            .file("server/a", "1")
            .file("lib/notes.md", "1")
            .approve());
    configure(checks());
  }

  @Test
  void onlyTouchedChecksRunAndEachSeesOnlyItsInputs() throws IOException {
    land(change("a", "docs/a"));
    assertThat(ran())
        .singleElement()
        .asString()
        .startsWith("docs:")
        .contains("docs/a", "lib/notes.md")
        .doesNotContain("server/a");
    land(change("b", "Makefile"));
    assertThat(ran())
        .hasSize(3)
        .last()
        .asString()
        .startsWith("server:")
        .contains("Makefile", "server/a", "lib/notes.md")
        .doesNotContain("docs/a");
  }

  @Test
  void aFailureNamesTheTestInItsChecksReport() {
    configure(
        "test_reports = r.xml\ncheck.unit.command = echo '<testcase name=\"t\"><error/></testcase>' >r.xml && false\n");
    var failed = as(Outcome.Failed.class, build(forge.propose("a").approve()));
    assertThat(failed.finding().summary()).isEqualTo("check unit failed with status 1: t");
    assertThat(failed.finding().tests()).containsExactly(new FailedTest("t", ""));
    assertThat(failed.finding().comment()).doesNotContain("only its inputs");
  }

  @Test
  void aFailureNamesItsCheck() {
    var failed =
        as(Outcome.Failed.class, build(forge.propose("a").file("server/a", "bad").approve()));
    assertThat(failed.finding().summary()).isEqualTo("check server failed with status 1");
    assertThat(failed.finding().comment()).endsWith("add that to check.server.paths.");
  }

  @Test
  void aPassOutlivesOnlyTheLandingsThatLeaveItsInputsAlone() throws IOException {
    var server = passed("server", change("a", "server/a"));
    var late = passed("server", change("b", "server/b"));
    land(change("c", "docs/a"));
    assertThat(landings(run(server))).hasSize(1);
    assertThat(run(late)).isInstanceOf(Outcome.Stale.class);
    assertThat(ran()).hasSize(3);
  }

  @Test
  void aPushNeedsEveryCheckThatItTouches() {
    var both = change("a", "lib/notes.md");
    var survey = as(Outcome.Passed.class, part(null, List.of(), both));
    assertThat(survey.stack().checks().touched())
        .containsEntry(both.id(), List.of("docs", "server"));
    assertThat(run(landJob(TestForge.TARGET, changes(both), survey)))
        .isInstanceOf(Outcome.Stale.class);
    assertThat(run(passed("docs", both))).isInstanceOf(Outcome.Stale.class);
    assertThat(remote.files()).containsEntry("lib/notes.md", "1");
  }

  @Test
  void aCheckThatPassedOnTheSameInputsDoesNotRunAgain() throws IOException {
    var proposal = change("a", "docs/a");
    var known = passed("docs", proposal).pass().inputs();
    assertThat(part("docs", known, proposal)).isInstanceOf(Outcome.Passed.class);
    assertThat(ran()).hasSize(1);
    configure(checks() + "setup_command = true\n");
    part("docs", known, proposal);
    assertThat(ran()).hasSize(2);
  }

  @Test
  void aWholeBuildDoesNotCoverACheckThatItSkipped() {
    var edit = change("a", "server/a");
    var undo = forge.propose("docs/b").after(edit);
    remote.commit("docs/b").file("server/a", "1").delete("server/a.txt").push();
    var both = passed(edit, undo.approve());
    land(edit);
    assertThat(run(both)).isInstanceOf(Outcome.Stale.class);
  }

  @Test
  void aChangeToTheChecksMustPassTheOldAndTheNew() throws IOException {
    configure("");
    land(forge.propose("a").file("tarmac.conf", "[Tarmac]\n" + checks()).approve());
    assertThat(ran()).hasSize(2);
    var weaker =
        forge.propose("b").file("tarmac.conf", "[Tarmac]\n").file("docs/a", "bad").approve();
    assertThat(build(weaker)).isInstanceOf(Outcome.Failed.class);
    var broken =
        forge
            .propose("c")
            .file("tarmac.conf", "[Tarmac]\ncheck.new.command = false\n" + checks())
            .approve();
    assertThat(as(Outcome.Failed.class, part("new", List.of(), broken)).finding().summary())
        .isEqualTo("with the proposed tarmac.conf, check new failed with status 1");
    assertThat(run(passed("docs", broken))).isInstanceOf(Outcome.Stale.class);
  }

  @Test
  void eachCheckKeepsAHomeOfItsOwn() {
    String command = "touch ~/$TARMAC_CHECK && test \"$(ls ~)\" = $TARMAC_CHECK\n";
    configure(PATHS + "check.docs.command = " + command + "check.server.command = " + command);
    assertThat(land(change("a", "Makefile"))).hasSize(1);
    assertThat(mirror().getParent().resolveSibling("homes/docs/docs")).exists();
  }

  private String checks() {
    String command = LISTING.formatted(temp.resolve("ran")) + "\n";
    return PATHS + "check.docs.command = " + command + "check.server.command = " + command;
  }

  private List<String> ran() throws IOException {
    return Files.readAllLines(temp.resolve("ran"));
  }

  private TestProposal change(String branch, String path) {
    // A new proposal adds a file named after its branch.
    return forge.propose(path.replaceFirst("[^/]*$", branch)).file(path, branch).approve();
  }

  private Outcome part(@Nullable String check, List<String> known, TestProposal proposal) {
    return run(
        new Job.Build(
            "build", TestForge.TARGET, changes(proposal), null, new CheckRequest(check, known)));
  }

  private Job.Land passed(String check, TestProposal proposal) {
    return landJob(TestForge.TARGET, changes(proposal), part(check, List.of(), proposal));
  }
}

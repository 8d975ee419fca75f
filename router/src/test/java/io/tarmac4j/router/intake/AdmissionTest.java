package io.tarmac4j.router.intake;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.router.queue.state.Candidate;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AdmissionTest {
  private TestForge forge;
  private Forges forges;
  private Target target;

  @BeforeEach
  void create(@TempDir Path root) {
    forge = TestForge.create(root.resolve("remote"));
    forges = new Forges(any -> forge.forge());
    target = Config.parse(forge.section(), Dirs.under(root)).target(TestForge.TARGET);
  }

  private Candidate admit(TestProposal proposal) {
    return new Admission(target, forges).candidate(proposal.read());
  }

  @Test
  void aProposalWithoutAMessageHasNoTitle() {
    assertThat(admit(forge.propose("a", "\n  Fix it  \n\nAt length").approve()).title())
        .isEqualTo("Fix it");
    assertThat(admit(forge.propose("b", null).approve()).title()).isEmpty();
  }

  @Test
  void aLongTitleIsCutBetweenCharacters() {
    assertThat(Admission.title("🚀".repeat(101))).isEqualTo("🚀".repeat(97) + "...");
  }

  @Test
  void aPrerequisiteComesWithItsProposals() {
    var parser = forge.propose("parser").approve();
    var cli = forge.propose("cli").after(parser).approve();

    assertThat(admit(cli).prerequisite())
        .isEqualTo(
            new Candidate.Prerequisite(
                "parser",
                List.of(new Candidate.Earlier("parser", Status.APPROVED, parser.tip())),
                List.of()));
  }

  @Test
  void aCycleIsFoundThroughUnapprovedProposalsAndOnlyForThoseOnIt() {
    var a = forge.propose("a");
    var b = forge.propose("b").after(a);
    var c = forge.propose("c").after(b);
    a.after(c).approve();
    var outside = forge.propose("outside").after(a).approve();

    assertThat(admit(a).prerequisite().cycle()).containsExactly("a", "c", "b");
    assertThat(admit(outside).prerequisite().cycle()).isEmpty();
  }
}

package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.simulator.Branch.Trait;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Priorities and prerequisites. */
class OrderTest extends Story {
  @Test
  void urgentProposalGoesNextWithoutStoppingABuild() {
    approveAll("a b");
    poll();

    land("urgent", 5);
    drain();

    assertThat(built).containsExactly("a", "urgent", "b");
  }

  @Test
  void urgentProposalLeadsTheNextBatch() {
    configure(2, 1);
    approveAll("a b c d e");
    poll();

    land("urgent", 5);
    drain();

    assertThat(project.landed()).containsExactly("a", "b", "urgent", "c", "d", "e");
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1, 2"})
  void starvationIsShownAndThenEnded(int batchSize, int parallelBuilds) {
    configure(batchSize, parallelBuilds);
    land("u0", 1);
    land("u1", 1);
    land("meek", 0);
    for (int i = 2; i < 40 && !project.holds(branch("meek")); i++) {
      land("u" + i, 1);
      if (i == 10) {
        assertThat(why("meek"))
            .isEqualTo("starved: overtaken by 6 of higher priority; goes first after 25");
      }
      finish(rig.jobs.get(0));
    }

    assertThat(project.landed().indexOf("meek")).isBetween(27, 29);
  }

  @Test
  void prerequisiteWithNoProposalRejects() {
    approve("cli").after(project.propose("parser").set(Status.SUPERSEDED));

    poll();

    assertThat(events(Event.Type.REJECTED))
        .extracting(Event::summary)
        .containsExactly("its prerequisite parser has no proposal");
    assertThat(built).isEmpty();
  }

  @Test
  void dependentWaitsForItsPrerequisiteAndLandsRightAfter() {
    notifierIsDown = true;
    approve("cli").after(project.propose("parser"));
    poll();
    assertThat(why("cli")).isEqualTo("waits for its prerequisite parser to land");
    assertThat(rig.view().drained()).isTrue();

    approve("parser");
    poll();
    finish("parser");
    poll();
    drain();

    assertThat(project.landed()).containsExactly("parser", "cli");
  }

  @Test
  void mergedPrerequisitesLetItGoOnHoweverManyTheyAre() {
    approve("one").after(project.propose("parser").set(Status.MERGED));
    project.propose("old").from("fix").set(Status.MERGED);
    approve("two").after(project.propose("new").from("fix").set(Status.MERGED));

    poll();
    drain();

    assertThat(project.landed()).containsExactly("one", "two");
  }

  @Test
  void severalProposalsOfThePrerequisiteReject() {
    project.propose("old").from("fix").set(Status.MERGED);
    approve("cli").after(project.propose("new").from("fix"));

    poll();

    assertThat(rejected()).containsExactly("cli");
    assertThat(comments()).singleElement().asString().contains("(old, new)");
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1, 4", "8, 1", "8, 4"})
  void chainLandsFromItsRootWhateverTheOrderOfApproval(int batchSize, int parallelBuilds) {
    configure(batchSize, parallelBuilds);
    approveAll("c b a");
    branch("c").after(branch("b").after(branch("a")));

    poll();
    drain();

    assertThat(project.landed()).containsExactly("a", "b", "c");
    assertThat(built).hasSizeLessThanOrEqualTo(3);
  }

  @Test
  void cycleRejectsItsMembersOnly() {
    approveAll("a b outside");
    branch("a").after(branch("b").after(branch("a")));
    branch("outside").after(branch("a"));

    poll();

    assertThat(rejected()).containsExactly("a", "b");
    assertThat(why("outside")).isEqualTo("waits for its prerequisite a to land");
  }

  @Test
  void dependentOfAFailedProposalWaitsUnblamed() {
    configure(AUTO, 4);
    approve("parser").that(Trait.FAILS);
    approve("cli").after(branch("parser"));

    poll();
    drain();

    assertThat(rejected()).containsExactly("parser");
    assertThat(why("cli")).isEqualTo("waits for its prerequisite parser to land");
  }

  @Test
  void urgentDependentTakesItsPrerequisiteAlong() {
    approveAll("a b parser");
    poll();
    project.propose("cli").after(branch("parser"));

    land("cli", 9);
    drain();

    assertThat(project.landed()).containsExactly("a", "parser", "cli", "b");
  }
}

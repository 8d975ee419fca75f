package io.tarmac4j.forge.launchpad;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.launchpad.fake.Call;
import io.tarmac4j.forge.launchpad.fake.FakeProposal;
import io.tarmac4j.forge.launchpad.fake.FakeRecipe;
import io.tarmac4j.forge.launchpad.fake.FakeTask;
import io.tarmac4j.forge.launchpad.fake.Faults;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import java.util.HashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where Launchpad behaves unlike the obvious reading of its API. */
class MismatchesTest extends OnLaunchpad {
  @ParameterizedTest
  @CsvSource({
    "ubuntu, noble, ubuntu/noble",
    "ubuntu, 24.04, ubuntu/noble",
    "ubuntu, '', ubuntu",
    "ubuntu/+source/widget, 24.04, ubuntu/noble/+source/widget",
    "ubuntu/+source/widget, oracular, ubuntu/+source/widget",
    "ubuntu/+source/widget, '', ubuntu/+source/widget"
  })
  void aSeriesOfADistributionOrPackageSelectsItsOwnTask(
      String project, String series, String fixed) {
    var tasks = new HashMap<String, FakeTask>();
    Stream.of("ubuntu", "ubuntu/noble", "ubuntu/+source/widget", "ubuntu/noble/+source/widget")
        .forEach(path -> tasks.put(path, launchpad.bug(1).task(path)));
    String section = "[lp:widget]\nbug_project = %s\nbug_series = %s".formatted(project, series);

    new LaunchpadBugs(service, () -> now).resolve(target(section), List.of(1L));

    assertThat(tasks.keySet())
        .filteredOn(path -> tasks.get(path).status().equals("Fix Committed"))
        .containsExactly(fixed);
  }

  @Test
  void a500FromRequestBuildIsRetriedAndStopsNoOtherSeries() {
    FakeRecipe recipe = launchpad.recipe(widget.devs, "daily");
    var recipes = new LaunchpadRecipes(service);
    launchpad.faults().fail(500, 1, Call::writes);

    assertFault(
        ForgeException.Kind.TRANSIENT,
        () -> recipes.build("devs/daily", List.of("noble", "jammy")));
    recipes.build("devs/daily", List.of("noble", "jammy"));

    assertThat(recipe.builds()).containsExactly("jammy", "noble");
  }

  @Test
  void aListThatTimesOutIsReadInSmallerPages() {
    for (int i = 0; i < 40; i++) {
      widget.fork.propose("fix-" + i, widget.trunk, widget.ada);
    }
    launchpad
        .faults()
        .fail(503, Faults.ALWAYS, call -> call.query().matches(".*ws.size=(300|75).*"));

    assertThat(forge.open()).hasSize(40);
    assertThat(launchpad.takeCalls())
        .filteredOn(call -> call.query().contains("ws.size=300"))
        .hasSize(1);
  }

  @Test
  void aTagIsFoundAndApprovedAtItsCommit() {
    String tip = widget.forkGit.commit("work").file("a", "1").push();
    widget.forkGit.git().text("tag", "-a", "-m", "One", "v1", "work");
    widget.fork.propose("refs/tags/v1", widget.trunk, widget.ada);

    Proposal approved = forge.approve("v1", null, Person.of("Bo", "bo@example.org"));

    assertThat(approved.change().revision()).isEqualTo(tip);
    assertThat(forge.source(approved).ref()).isEqualTo("refs/tags/v1");
  }

  @Test
  void checkNamesProposalsIntoABranchThatWasRenamed() {
    FakeProposal fix = widget.propose("fix");
    widget.trunkGit.git().text("branch", "-m", "main", "trunk");
    widget.trunk.defaultBranch("refs/heads/trunk");

    assertFault(ForgeException.Kind.PERMANENT, forge::check)
        .contains(fix.webLink(), "resubmit it for refs/heads/trunk");
  }

  @Test
  void everyBazaarSectionIsReportedAtOnce() {
    String sections =
        IntStream.range(0, 25)
            .mapToObj("[lp:widget/%d.x]\n"::formatted)
            .collect(Collectors.joining());

    assertThatThrownBy(() -> widget.config(sections))
        .hasMessageContaining("[lp:widget:0.x]")
        .hasMessageContaining("bug_series = 24.x")
        .satisfies(error -> assertThat(error.getMessage()).hasLineCount(25));
  }

  @Test
  void aTargetNeedsNoSectionButCannotEscapeTheRulesOfOne() {
    Config config =
        widget
            .config("batch_size = 3\n[lp:widget]\nverify_command = make\n")
            .withImpliedSections(List.of("lp:widget:main", "lp:widget:other", "git:typo"));

    assertThat(config.targets()).hasSize(3);
    assertThat(config.target("lp:widget:other").get(Keys.BATCH_SIZE)).isEqualTo(3);
    try (var forges = new Forges(config)) {
      assertThatThrownBy(() -> forges.forLanding(config.target("lp:widget:main")))
          .hasMessageContaining("their rules differ");
    }
  }
}

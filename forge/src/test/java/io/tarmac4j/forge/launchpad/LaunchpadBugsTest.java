package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.tarmac4j.forge.launchpad.fake.Call;
import io.tarmac4j.forge.launchpad.fake.FakeTask;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LaunchpadBugsTest extends OnLaunchpad {
  private static final String FIXED = "Fix Committed";

  private void resolve(String section, Long... bugs) {
    new LaunchpadBugs(service, () -> now).resolve(target(section), List.of(bugs));
  }

  private FakeTask task(int bug) {
    return launchpad.bug(bug).task(widget.project);
  }

  @Test
  void resolvesOurTaskAndNoOtherProjects() {
    FakeTask theirs = launchpad.bug(1).task(launchpad.project("widget-extras"));
    FakeTask ours = task(1);
    FakeTask onlyTheirs = launchpad.bug(2).task(launchpad.project("gadget"));

    resolve("[lp:widget]", 404L, 2L, 1L);

    assertThat(List.of(ours, theirs, onlyTheirs))
        .extracting(FakeTask::status)
        .containsExactly(FIXED, "New", "New");
  }

  @Test
  void aRepeatWritesNothing() {
    widget.project.supervisedBy(widget.devs).milestone("1.0", null);
    task(1);
    resolve("[lp:widget]\nset_milestone = true", 1L);
    assertThat(launchpad.takeCalls()).filteredOn(Call::writes).hasSize(2);

    resolve("[lp:widget]\nset_milestone = true", 1L);

    assertThat(launchpad.takeCalls()).noneMatch(Call::writes);
  }

  @Test
  void theFocusTaskComesBeforeTheProjects() {
    task(1);
    FakeTask focus = launchpad.bug(1).task(widget.project, "trunk");
    FakeTask stable = launchpad.bug(1).task(widget.project, "1.10");

    resolve("[lp:widget]", 1L);

    assertThat(List.of(focus, stable)).extracting(FakeTask::status).containsExactly(FIXED, "New");
  }

  @Test
  void anotherSeriesNeverFallsBackToTheProjectsTask() {
    FakeTask stable = launchpad.bug(1).task(widget.project, "1.10");
    List<FakeTask> general = List.of(task(1), task(2));

    resolve("[lp:widget:stable]\nbug_series = 1.10", 1L, 2L);

    assertThat(stable.status()).isEqualTo(FIXED);
    assertThat(general).extracting(FakeTask::status).containsOnly("New");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Fix Released", "Won't Fix", "Does Not Exist"})
  void evenAPrivilegedBotMovesNoTaskBackwards(String status) {
    widget.project.supervisedBy(widget.devs).milestone("1.0", null);
    task(1).status(status);

    resolve("[lp:widget]\nset_milestone = true", 1L);

    assertThat(launchpad.takeCalls()).noneMatch(Call::writes);
  }

  @Test
  void aReleaseMadeMeanwhileStands() {
    widget.project.supervisedBy(widget.devs);
    FakeTask task = task(1);
    launchpad.faults().before(Call::writes, () -> task.status("Fix Released"));

    resolve("[lp:widget]", 1L);

    assertThat(task.status()).isEqualTo("Fix Released");
  }

  @Test
  void whatTheBotMayNotDoStopsNothingElse() {
    widget.project.milestone("1.0", null);
    launchpad.bug(1).hide();
    FakeTask deferred = task(2).status("Deferred");
    FakeTask open = task(3);

    resolve("[lp:widget]\nset_milestone = true", 1L, 2L, 3L);

    assertThat(List.of(deferred, open))
        .extracting(FakeTask::status, FakeTask::milestone)
        .containsExactly(tuple("Deferred", null), tuple(FIXED, null));
  }

  @ParameterizedTest
  @CsvSource({
    "'far=2027-01-01 near=2026-07-01 past=2026-01-01 a', near",
    "'today=2026-06-15 near=2026-07-01', today",
    "'past=2026-01-01 b a', a",
    "'recent=2026-05-01 old=2025-01-01', recent"
  })
  void choosesTheCurrentMilestone(String milestones, String chosen) {
    widget.project.supervisedBy(widget.devs);
    Arrays.stream(milestones.split(" ", -1))
        .map(one -> one.split("=", -1))
        .forEach(
            one ->
                widget.project.milestone(one[0], one.length == 1 ? null : LocalDate.parse(one[1])));
    FakeTask task = task(1);

    resolve("[lp:widget]\nset_milestone = true", 1L);

    assertThat(task.milestone().path()).isEqualTo("widget/+milestone/" + chosen);
  }

  @Test
  void theDefaultMilestoneIsSetOnlyWhereAskedForAndNoneIs() {
    var first = widget.project.supervisedBy(widget.devs).milestone("1.0", null);
    var second = widget.project.milestone("2.0", null);
    List<FakeTask> tasks = List.of(task(1), task(2).milestone(first), task(3), task(4));

    resolve("[lp:widget]\nset_milestone = true\ndefault_milestone = 2.0", 1L, 2L);
    resolve("[lp:widget]\nset_milestone = true\ndefault_milestone = 3.0", 3L);
    resolve("[lp:widget]\ndefault_milestone = 2.0", 4L);

    assertThat(tasks).extracting(FakeTask::milestone).containsExactly(second, first, null, null);
    assertThat(tasks).extracting(FakeTask::status).containsOnly(FIXED);
  }

  @Test
  void aRefusedChangeIsReportedAfterTheOthersAreMade() {
    task(1);
    FakeTask second = task(2);
    launchpad.faults().fail(400, 1, Call::writes);

    assertFault(PERMANENT, () -> resolve("[lp:widget]", 1L, 2L)).contains("widget/+bug/1");
    assertThat(second.status()).isEqualTo(FIXED);
  }

  @Test
  void aPlainGitTargetCanNameAProject() {
    FakeTask task = launchpad.bug(1).task(launchpad.project("gadget"));

    resolve("[git:gadget]\nurl = /srv/gadget.git\nbug_project = gadget", 1L);

    assertThat(task.status()).isEqualTo(FIXED);
  }

  @Test
  void aMistypedProjectOrSeriesIsNamed() {
    assertFault(PERMANENT, () -> resolve("[lp:widget]\nbug_project = gadgte", 1L))
        .startsWith("bug_project names gadgte");
    assertFault(PERMANENT, () -> resolve("[lp:widget]\nbug_series = 9.x", 1L))
        .startsWith("bug_series names 9.x");
  }
}

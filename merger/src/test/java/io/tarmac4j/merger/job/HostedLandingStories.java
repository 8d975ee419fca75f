package io.tarmac4j.merger.job;

import static io.tarmac4j.forge.testing.PullFixture.LANDER;
import static io.tarmac4j.forge.testing.PullFixture.WRITER;
import static io.tarmac4j.merger.job.MergerStory.as;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.standin.HostedRepositories;
import io.tarmac4j.forge.standin.StandInFixture;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A merger on GitHub's and GitLab's stand-ins. Each has a subclass. */
abstract class HostedLandingStories {
  private static final String MOVING = "merge_method = squash\nupdate_source = true\n";

  @TempDir Path temp;
  StandInFixture<?> site;
  Forge forge;
  Jobs jobs;
  private final List<Jobs> started = new ArrayList<>();

  abstract StandInFixture<?> open(Path directory) throws IOException;

  @BeforeEach
  void openSite() throws IOException {
    site = open(temp);
  }

  @AfterEach
  void closeSite() {
    started.forEach(Jobs::close);
    site.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"squash", "rebase"})
  void updateSourceMakesARewrittenRequestReadMergedWhereTheBotMayPush(String method) {
    start(
        "merge_method = %s\nupdate_source = true\ndelete_landed_branches = true\nland_on_review = true"
            .formatted(method),
        false);
    String parent = approved(false, "parent", "main");
    site.trunk().commit("child").from("parent").file("first", "x").push();
    String child = approved(false, "child", "parent");
    String open = approved(true, "open", "main");
    site.allowEditsByMaintainers(open);
    String shut = approved(true, "shut", "main");
    String shutHead = site.fork().tip("shut");

    conclude(run(passed(parent, child, open, shut)));

    assertThat(site.trunk().files()).containsKeys("parent", "first", "child", "open", "shut");
    assertThat(Stream.of(parent, child, open, shut).map(site::state))
        .containsExactly("merged", "merged", "merged", "closed");
    assertThat(Stream.of(parent, child, open, shut).map(site::status))
        .allMatch(it -> it.startsWith("success"));
    assertThat(site.fork().tip("shut")).isEqualTo(shutHead);
    assertThat(site.trunk().refs()).containsOnlyKeys("refs/heads/main");
    assertThat(forge.poll().approved()).isEmpty();
    assertThat(site.comments(child).values()).noneMatch(it -> it.contains("void"));
  }

  @Test
  void aMovedBranchGoesBackIfTrunksPushIsDeclinedAndItsApprovalStands() {
    start(MOVING + "land_on_review = true", false);
    site.protect(1, List.of());
    push(false, "parser");
    String n = site.open(false, "parser", "main", "Add a parser", "");
    site.review(WRITER, n, true);
    Job.Land job = passed(n);
    site.trunk().hook("pre-receive", "! grep -q ' refs/heads/main'");

    as(Outcome.Declined.class, run(job));

    site.site.jobs.settle();
    assertThat(site.trunk().tip("parser")).isEqualTo(job.changes().get(0).revision());
    assertThat(forge.poll().approved()).extracting(Proposal::change).isEqualTo(job.changes());
    site.trunk().removeHook("pre-receive");
    conclude(run(job));
    assertThat(site.state(n)).isEqualTo("merged");
  }

  @Test
  void aBranchIsMovedOnlyTwiceWhileTrunkDeclinesThePush() {
    start(MOVING, false);
    String n = approved(false, "parser", "main");
    site.trunk().hook("pre-receive", "! grep -q ' refs/heads/main'");

    for (int attempt = 0; attempt < 3; attempt++) {
      as(Outcome.Declined.class, run(passed(n)));
      site.site.jobs.settle();
      site.trunk().removeHook("pre-receive");
      site.trunk().commit("main").file("other", "x" + attempt).push();
      site.trunk().hook("pre-receive", "! grep -q ' refs/heads/main'");
    }

    assertThat(site.comments(n).values())
        .filteredOn(it -> it.contains("Moving the branch"))
        .hasSize(2);
  }

  @Test
  void anotherMergerFinishesALandingThatStoppedAfterTheMove() {
    start(MOVING, false);
    String n = approved(false, "parser", "main");
    Job.Land job = passed(n);
    stopAfterTheMove(job);
    assertThat(forge.poll().approved()).extracting(Proposal::change).isEqualTo(job.changes());

    start(MOVING, false);
    conclude(run(job));

    assertThat(site.trunk().landed()).containsExactly(n);
    assertThat(site.state(n)).isEqualTo("merged");
  }

  @Test
  void aPushOnTopOfAMovedBranchVoidsTheApprovalAndIsKept() {
    start(MOVING, false);
    Job.Land job = passed(approved(false, "parser", "main"));
    stopAfterTheMove(job);
    String pushed = push(false, "parser");

    as(Outcome.Withdrawn.class, run(job));

    assertThat(site.trunk().landed()).isEmpty();
    assertThat(site.trunk().tip("parser")).isEqualTo(pushed);
  }

  @Test
  void aPushThatTheForgeHasNotNoticedLandsNothing() {
    start("", false);
    Job.Land job = passed(approved(true, "parser", "main"));
    site.site.jobs.hold();
    push(true, "parser");

    as(Outcome.Withdrawn.class, run(job));

    assertThat(site.trunk().landed()).isEmpty();
  }

  @Test
  void aRequestFromADeletedForkLands() {
    start(MOVING, false);
    String n = approved(true, "parser", "main");
    site.allowEditsByMaintainers(n);
    site.site.repositories.forkDeleted = true;

    conclude(run(passed(n)));

    assertThat(site.trunk().landed()).containsExactly(n);
    assertThat(site.state(n)).isEqualTo("closed");
  }

  @Test
  void aDryRunMovesNoBranchAndChangesNoBase() {
    start(MOVING, true);
    String parent = approved(false, "parent", "main");
    site.trunk().commit("child").from("parent").file("first", "x").push();
    String child = approved(false, "child", "parent");
    Map<String, String> before = site.trunk().refs();

    as(Outcome.Landed.class, run(passed(parent, child)));

    assertThat(site.trunk().refs()).isEqualTo(before);
    assertThat(site.base(child)).isEqualTo("parent");
  }

  /** Starts a merger with no cache. */
  void start(String keys, boolean dryRun) {
    Config config =
        Config.parse(
            "[Tarmac]\nsandbox = none\n" + site.section() + keys,
            Dirs.under(temp.resolve("bot" + started.size())));
    var forges = new Forges(config);
    forge = forges.of(config.target(site.target()));
    jobs = new Jobs(config, forges, Plugins.load(config), dryRun);
    started.add(jobs);
  }

  String approved(boolean inFork, String branch, String base) {
    String head = push(inFork, branch);
    String n = site.open(inFork, branch, base, "Add " + branch, "");
    site.comment(LANDER, n, "!land " + head);
    return n;
  }

  String push(boolean inFork, String branch) {
    return (inFork ? site.fork() : site.trunk())
        .commit(branch)
        .file(branch, UUID.randomUUID().toString())
        .push();
  }

  Job.Build build(String... numbers) {
    forge.poll();
    List<Change> changes =
        Stream.of(numbers).map(it -> forge.find(it).orElseThrow().change()).toList();
    return new Job.Build("build", site.target(), changes, null);
  }

  Job.Land passed(String... numbers) {
    Job.Build build = build(numbers);
    return MergerStory.landJob(site.target(), build.changes(), run(build));
  }

  Outcome run(Job job) {
    return jobs.run(job, new Cancellation()).outcome();
  }

  void conclude(Outcome outcome) {
    MergerStory.landings(outcome)
        .forEach(it -> forge.conclude(it.change(), Status.MERGED, it.commit()));
  }

  /** The forge goes down between the push to the source and the push to trunk. */
  private void stopAfterTheMove(Job.Land job) {
    Consumer<HostedRepositories.Push> outage = any -> site.outage(true);
    site.site.pushListeners.add(outage);
    as(Outcome.Outage.class, run(job));
    site.site.pushListeners.remove(outage);
    site.outage(false);
    site.site.jobs.settle();
    assertThat(site.trunk().tip("parser")).isNotEqualTo(job.changes().get(0).revision());
  }
}

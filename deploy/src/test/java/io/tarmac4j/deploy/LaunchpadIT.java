package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.launchpad.fake.Call;
import io.tarmac4j.forge.launchpad.fake.FakeLaunchpad;
import io.tarmac4j.forge.launchpad.fake.FakeProposal;
import io.tarmac4j.forge.launchpad.fake.FakeRecipe;
import io.tarmac4j.forge.launchpad.fake.FakeTask;
import io.tarmac4j.forge.launchpad.fake.Widget;
import io.tarmac4j.forge.testing.GitHttpServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The built program against the stand-in for Launchpad, with Git over HTTP. */
class LaunchpadIT {
  private static final String TOKEN = "s3cr3t-git-token";

  private final GitHttpServer git = GitHttpServer.start();
  private Widget widget;
  private FakeLaunchpad launchpad;
  private Bot bot;

  @BeforeEach
  void start(@TempDir Path home) throws IOException {
    widget = new Widget(home);
    launchpad = widget.launchpad;
    bot = new Bot(home);
    String trunk = git.serve("widget", widget.trunkGit);
    git.requireLoginToPush(trunk, "lander", TOKEN);
    widget.trunk.servedAt("/no/ssh", trunk);
    widget.fork.servedAt("/no/ssh", git.serve("~ada/widget", widget.forkGit));
    configure("");
  }

  @AfterEach
  void stop() {
    bot.close();
    git.close();
    widget.close();
  }

  private void configure(String keys) {
    bot.configure(
        "[Tarmac]\npoll_interval = 1\n%s\n[lp:widget]\ngit_token = %s\nverify_command = test ! -e broken.txt\n%s"
            .formatted(launchpad.settings(), TOKEN, keys));
  }

  @Test
  void landsAForksProposalResolvesItsBugsAndBuildsItsRecipe() throws IOException {
    configure(
        """
        voting_criteria = Approve >= 1, Disapprove == 0
        allowed_contributors = signers
        commit_message_template = [r=<approved_by_nicks>][bug=<bugs_fixed>] <commit_message>
        set_milestone = true
        package_recipe = devs/widget-daily
        recipe_series = noble, 24.10
        """);
    launchpad.team("signers").add(widget.ada);
    var milestone = widget.project.supervisedBy(widget.devs).milestone("1.0", null);
    List<FakeTask> tasks =
        List.of(launchpad.bug(7).task(widget.project), launchpad.bug(8).task(widget.project));
    FakeRecipe recipe = launchpad.recipe(widget.devs, "widget-daily");
    FakeProposal fix = widget.propose("fix").fixes(launchpad.bug(7));
    widget.forkGit.commit("fix").file("more.txt", "more").message("Mend more (LP: #8)").push();
    fix.approve(widget.bo).vote(widget.bo, "Approve");
    fix.vote(launchpad.person("passer-by"), "Disapprove");

    Run run = bot.merge("-v", "-d", "--http-debug");

    assertThat(widget.trunkGit.subjects())
        .as("%s", run)
        .containsExactly("Start", "[r=bo][bug=7,8] Land fix");
    assertThat(fix.status()).isEqualTo("Merged");
    assertThat(fix.mergedRevision()).isEqualTo(widget.trunkGit.tip());
    assertThat(tasks).extracting(FakeTask::status).containsOnly("Fix Committed");
    assertThat(tasks).extracting(FakeTask::milestone).containsOnly(milestone);
    assertThat(recipe.builds()).containsExactly("noble", "oracular");
    assertThat(git.requests())
        .filteredOn(seen -> seen.path().startsWith("/~ada/"))
        .isNotEmpty()
        .allMatch(seen -> seen.login() == null);
    assertThat(run.out() + run.err() + Files.readString(bot.dirs().config().resolve("tarmac.log")))
        .contains("getMergeProposals")
        .doesNotContain("s3cr3t");

    var refs = widget.trunkGit.refs();
    recipe.startBuilds();
    launchpad.takeCalls();
    bot.merge();

    assertThat(widget.trunkGit.refs()).isEqualTo(refs);
    assertThat(launchpad.takeCalls())
        .extracting(Call::operation)
        .containsExactly("getByPath", "getMergeProposals");
  }

  @Test
  void eachProposalGetsItsOwnVerdict() {
    FakeProposal top =
        widget
            .fork
            .propose("top", widget.trunk, widget.ada)
            .message("Land top")
            .after(widget.fork, "base");
    FakeProposal base = widget.propose("base");
    widget.forkGit.commit("top").from("base").file("top.txt", "top").push();
    top.approve(widget.bo);
    base.approve(widget.bo);
    FakeProposal broken = widget.propose("broken").approve(widget.bo);
    FakeProposal unnamed = widget.propose("unnamed").setStatus(widget.bo, "Approved", null);
    FakeProposal garbled = widget.propose("garbled").setStatus(widget.bo, "Approved", "main");
    FakeProposal moved = widget.propose("moved").approve(widget.bo);
    widget.forkGit.commit("moved").file("late.txt", "unreviewed").push();
    FakeProposal superseded = widget.propose("superseded").approve(widget.bo).supersede();

    Run run = bot.merge();

    assertThat(widget.trunkGit.subjects())
        .as("%s", run)
        .containsExactly("Start", "Land base", "Land top");
    assertThat(List.of(base, top, superseded))
        .extracting(FakeProposal::status)
        .containsExactly("Merged", "Merged", "Superseded");
    assertThat(List.of(broken, unnamed, garbled, moved))
        .allSatisfy(
            rejected -> {
              assertThat(rejected.status()).isEqualTo("Needs review");
              assertThat(rejected.comments()).hasSize(1);
            });
  }

  @Test
  void anOutageAfterThePushLeavesTheLandingAndTheStatusFollows() {
    FakeTask task = launchpad.bug(7).task(widget.project);
    FakeProposal fix = widget.propose("fix").fixes(launchpad.bug(7)).approve(widget.bo);
    String before = widget.trunkGit.tip();
    // More than one request's own retries outlast, so that the reactions must come again.
    launchpad.faults().fail(503, 12, call -> !widget.trunkGit.tip().equals(before));

    Run run = bot.merge();

    assertThat(widget.trunkGit.subjects()).as("%s", run).containsExactly("Start", "Land fix");
    assertThat(fix.status()).as("%s", run).isEqualTo("Merged");
    assertThat(fix.comments()).isEmpty();
    assertThat(task.status()).isEqualTo("Fix Committed");
  }

  @Test
  void expiredCredentialsRejectNobodyAndAuthenticateMendsThem() throws IOException {
    FakeProposal fix = widget.propose("fix").approve(widget.bo);
    launchpad.expireCredentials();

    Run refused = bot.run("merge");

    assertThat(refused.status()).as("%s", refused).isOne();
    assertThat(refused.out() + refused.err())
        .containsOnlyOnce("(Expired token): run `tarmac authenticate`")
        .doesNotContain("Exception");
    assertThat(fix.status()).isEqualTo("Approved");
    assertThat(fix.comments()).isEmpty();

    Run authenticate = bot.start("authenticate");
    Pattern page = Pattern.compile("http://\\S+authorize-token\\S+(?=\\s)");
    bot.until("the address to open", () -> page.matcher(authenticate.out()).find());
    launchpad.grant(page.matcher(authenticate.out()).results().findFirst().orElseThrow().group());

    assertThat(authenticate.end().status()).as("%s", authenticate).isZero();
    assertThat(Files.getPosixFilePermissions(bot.dirs().credentials()))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    bot.merge();
    assertThat(fix.status()).isEqualTo("Merged");
  }

  @Test
  void whatLaunchpadRefusesIsADeadLetterToReplayOnceThatIsMended() {
    FakeProposal fix = widget.propose("fix").approve(widget.bo);
    widget.devs.remove(launchpad.bot());

    assertThat(bot.run("merge").err()).contains("now a dead letter");
    assertThat(fix.status()).isEqualTo("Approved");
    String listed = bot.succeed("dead-letters").out();
    assertThat(listed).contains("tarmac.reactions.status: ", "team").endsWith("1 dead letter\n");

    widget.devs.add(launchpad.bot());
    bot.succeed("dead-letters", "--replay", listed.split(" ", 2)[0]);
    bot.merge();

    assertThat(fix.status()).isEqualTo("Merged");
    assertThat(widget.trunkGit.subjects()).containsExactly("Start", "Land fix");
  }

  @Test
  void aRunningBotApprovesAndLandsOnRequest() {
    FakeProposal fix = widget.propose("fix");
    Run serve = bot.serve();

    assertThat(bot.succeed("request", "land", "fix").out())
        .contains("queued at " + widget.forkGit.tip("fix").substring(0, 7));

    bot.until("the status", () -> fix.status().equals("Merged"));
    assertThat(widget.trunkGit.subjects()).containsExactly("Start", "Land fix");
    assertThat(fix.comments()).hasSize(1);
    assertThat(serve.stop().status()).isZero();
    assertThat(Logs.warnings(serve)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"true,1", "false,0"})
  void aRunningBotListsOpenProposalsRarelyOrNever(boolean previews, int listings) {
    configure("previews = " + previews);
    widget.propose("fix");
    List<Call> calls = new ArrayList<>();
    Predicate<Call> listsOpen = call -> call.query().contains("review");

    bot.serve();
    bot.until(
        "some polls",
        () -> {
          calls.addAll(launchpad.takeCalls());
          return calls.stream().filter(call -> call.query().contains("Approved")).count() >= 4
              && calls.stream().filter(listsOpen).count() >= listings;
        });

    assertThat(calls).filteredOn(listsOpen).hasSize(listings);
  }

  @Test
  void anOldConfigIsToldWhatToWriteAndTheNewOneChecksOut() {
    FakeProposal fix = widget.propose("fix").approve(widget.bo);
    bot.configure("[lp:widget/1.x]\nverify_command = make check\n");

    Run old = bot.run("merge");

    assertThat(old.status()).as("%s", old).isEqualTo(2);
    assertThat(old.err()).contains("names a Bazaar branch", "[lp:widget:1.x]");

    configure("");
    assertThat(bot.succeed("check").out())
        .contains("~lander", "accepts the login", "No problem found");
    assertThat(bot.merge("--dry-run").out()).containsIgnoringCase("would land");
    assertThat(widget.trunkGit.subjects()).containsExactly("Start");
    assertThat(fix.status()).isEqualTo("Approved");
  }
}

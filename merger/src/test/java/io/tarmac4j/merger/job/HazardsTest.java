package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.forge.testing.GitHttpServer;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.process.Cancellation;
import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What has gone wrong in other merge bots, from a build through to its landing. */
class HazardsTest extends MergerStory {
  @Test
  void aSourceThatIsRewrittenOrDeletedDuringItsBuildDoesNotLand() {
    var parser = forge.propose("parser").approve();
    var cli = forge.propose("cli").approve();
    String other = remote.commit("other").file("unreviewed", "code").push();
    configure("verify_command = " + pushing("parser", other));
    List<Job.Land> lands = List.of(passed(parser), passed(cli));
    remote.deleteBranch("cli");

    assertThat(lands)
        .extracting(job -> as(Outcome.Refused.class, run(job)).finding().summary())
        .containsExactly("it has unapproved changes", "the source branch has been deleted");
    assertThat(remote.subjects()).containsExactly("Start");
  }

  @Test
  void theTreeOfATryLandsNothingThatIsNotApproved() {
    var parser = forge.propose("parser");
    Outcome tried = run(new Job.Try("try", TestForge.TARGET, parser.change(), null));
    assertThat(as(Outcome.Passed.class, tried).pass()).isNull();
    String tree = as(Outcome.Passed.class, tried).stack().tree();
    var land = new Job.Land("land", TestForge.TARGET, changes(parser), tree, null, null);

    assertThat(run(land)).isInstanceOf(Outcome.Withdrawn.class);
    parser.approve();
    assertThat(run(land)).isInstanceOf(Outcome.Withdrawn.class);
    assertThat(remote.subjects()).containsExactly("Start");
  }

  @Test
  void onlyTheBranchesOfAJobAreFetchedFromAServer() throws IOException {
    try (var server = GitHttpServer.start()) {
      var parser = forge.propose("parser").approve();
      String unwanted = remote.commit("other").file("other", "other").push();
      var refs = new StringBuilder();
      for (int number = 0; number < 3000; number++) {
        refs.append("%s refs/tags/v%d\n".formatted(unwanted, number));
      }
      Files.writeString(remote.path().resolve("packed-refs"), refs);
      var served = Remote.at(server.serve("fork", remote));
      intercept("source", arguments -> new Branch(served, "refs/heads/parser"));
      jobs.close();
      configure("");

      assertThat(build(parser)).isInstanceOf(Outcome.Passed.class);

      try (var mirror = Repositories.open(mirror())) {
        assertThat(mirror.getObjectDatabase().has(ObjectId.fromString(unwanted))).isFalse();
        assertThat(mirror.getRefDatabase().getRefs()).hasSizeLessThan(5);
      }
    }
  }

  @Test
  void verifySeesTheSubmoduleThatAProposalMovesAndARivalMoveConflicts() {
    var library = TestRemote.create(temp.resolve("library.git"));
    remote
        .commit("main")
        .file(".gitmodules", "[submodule \"lib\"]\npath = lib\nurl = ../library.git\n")
        .submodule("lib", library.tip())
        .push();
    String second = library.commit("main").file("version", "2").push();
    remote.commit("bump").submodule("lib", second).push();
    remote.commit("rival").submodule("lib", library.commit("old").from("main~").push()).push();
    configure("merge_method = squash\nverify_command = grep 2 lib/version");
    assertThat(build()).isInstanceOf(Outcome.Failed.class);

    land(forge.propose("bump").approve());

    assertThat(rejection(forge.propose("rival").approve()).summary()).isEqualTo("conflicts in lib");
    assertThat(remote.files()).containsEntry("lib", second);
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "bubblewrap"})
  void aBuildThatIgnoresSignalsAndDaemonisesIsRejectedAndLeavesNoProcess(String sandbox)
      throws Exception {
    Path shared = Files.createDirectory(temp.resolve("shared"));
    String daemon = "(env -i setsid sleep 300 &)";
    sandbox(
        sandbox,
        "sandbox_write = %1$s\nverify_command_output_timeout = 1\n".formatted(shared)
            + "verify_command = trap '' TERM HUP; exec 9>%s/lock; flock 9; %s; sleep 300"
                .formatted(shared, daemon));

    var failed = as(Outcome.Failed.class, build(forge.propose("parser").approve()));

    assertThat(failed.finding().summary()).contains("timed out after 1 s without output");
    assertThat(shared.resolve("lock")).exists();
    assertThat(new ProcessBuilder("flock", "-n", shared + "/lock", "true").start().waitFor())
        .isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "bubblewrap"})
  void hooksAndSettingsThatABuildPlantsReachNeitherALandingNorTheNextBuild(String sandbox)
      throws IOException {
    Path ran = Files.createDirectory(temp.resolve("shared")).resolve("ran");
    String script =
        """
        set -e
        test ! -e .git/hooks/pre-push && test -z "$(git status --porcelain --ignored)"
        if git config merge.planted.driver; then exit 1; fi
        for hook in pre-push post-checkout post-merge post-index-change reference-transaction; do
          printf '#!/bin/sh\\ntouch RAN\\n' >.git/hooks/$hook && chmod +x .git/hooks/$hook
        done
        for key in merge.planted.driver filter.planted.smudge core.fsmonitor; do
          git config $key 'touch RAN'
        done
        echo planted >>README
        """;
    remote
        .commit("main")
        .file("plant", script.replace("RAN", ran.toString()))
        .file(".gitattributes", "* merge=planted filter=planted\n")
        .file("list", "1\n2\n3\n4\n5\n")
        .push();
    var top = forge.propose("top").file("list", "one\n2\n3\n4\n5\n").approve();
    var bottom = forge.propose("bottom").file("list", "1\n2\n3\n4\nfive\n").approve();
    sandbox(sandbox, "sandbox_write = %s\nverify_command = sh plant".formatted(ran.getParent()));

    land(top);
    land(bottom);

    assertThat(ran).doesNotExist();
    assertThat(remote.files())
        .containsEntry("list", "one\n2\n3\n4\nfive\n")
        .containsEntry("README", "A project.\n");
  }

  @Test
  void aSandboxedBuildCanNeitherReadTheCredentialsNorMoveTrunk() throws IOException {
    Path credentials = Files.createDirectories(temp.resolve("config")).resolve("credentials");
    Files.writeString(credentials, "access_secret = classified\n");
    sandbox(
        "bubblewrap",
        "sandbox_read = %s\nverify_command = cat %s; git push %s HEAD:main"
            .formatted(temp, credentials, remote.url()));
    var job =
        new Job.Build("b", TestForge.TARGET, changes(forge.propose("parser").approve()), null);

    Jobs.Result result = jobs.run(job, new Cancellation());

    assertThat(result.outcome()).isInstanceOf(Outcome.Failed.class);
    assertThat(result.log()).contains("credentials").doesNotContain("classified");
    assertThat(remote.subjects()).containsExactly("Start");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pre_merge", "pre_commit"})
  void aPluginThatCrashesOrHangsLetsNothingThroughAndStopsNothing(String hook) throws IOException {
    plugin(hook, "case $(cat) in *crashing*) kill -SEGV $$ ;; *hanging*) sleep 300 ;; esac");
    configure("plugin_timeout = 1");

    Outcome crashed = build(forge.propose("crashing").approve());
    Outcome hung = build(forge.propose("hanging").approve());

    if (hook.equals("pre_merge")) {
      assertThat(List.of(crashed, hung)).hasOnlyElementsOfType(Outcome.Skipped.class);
    } else {
      assertThat(as(Outcome.Refused.class, crashed).skip()).isFalse();
      assertThat(as(Outcome.Refused.class, hung).skip()).isTrue();
    }
    configure("");
    assertThat(land(forge.propose("sound").approve())).hasSize(1);
  }

  private void sandbox(String mode, String keys) {
    if (mode.equals("bubblewrap")) {
      Programs.require("bwrap");
    }
    configure("sandbox = " + mode + "\n" + keys);
  }
}

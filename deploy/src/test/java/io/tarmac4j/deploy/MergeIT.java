package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** {@code tarmac merge}, and how each kind of proposal ends. */
class MergeIT extends Story {
  @Test
  void eachProposalEndsAsItShouldAndNeitherADryRunNorASecondRunChangesAnything() {
    target(
        "verify_command = test ! -e hanging.txt || sleep 600; ! grep -h Broken *.txt\nverify_command_output_timeout = 2");
    var parser = forge.propose("parser", "Füge den Parser hinzu: 日本語").file("README", "ours");
    var cli = forge.propose("cli").after(parser).approve();
    parser.approve();
    var conflicting = forge.propose("conflicting").file("README", "theirs").approve();
    var failing = forge.propose("failing").file("failing.txt", "Broken `here`").approve();
    var hanging = forge.propose("hanging").approve();
    var moved = forge.propose("moved").approve().file("later.txt", "not reviewed");
    var deleted = forge.propose("deleted").approve();
    var wordless = forge.propose("wordless", null).approve();
    trunk.deleteBranch("deleted");
    bot.env("LC_ALL", "C");

    var before = trunk.refs();
    assertThat(bot.merge("--dry-run").out())
        .contains("Would land 2", "Would reject 5", "Broken `here`")
        .doesNotContain("gadget: ");
    assertThat(trunk.refs()).isEqualTo(before);
    assertThat(bot.dirs().state()).doesNotExist();

    Run run = bot.merge();

    assertThat(forge.landed()).containsExactly(parser, cli);
    assertThat(List.of(parser, cli)).allMatch(proposal -> proposal.status() == Status.MERGED);
    assertThat(run.out())
        .containsPattern(
            "gadget: Ada Lovelace main \\* r[0-9a-f]{7} .*: Füge den Parser hinzu: 日本語")
        .contains("Landed 2", "Rejected 5", "Waiting 1");
    assertRejected(conflicting, "README");
    assertRejected(failing, "Broken `here`");
    assertRejected(hanging, "2 s without output");
    assertRejected(moved, moved.tip().substring(0, 7));
    assertRejected(deleted, "deleted");
    assertThat(wordless.status()).isEqualTo(Status.APPROVED);
    assertThat(bot.succeed("show", "gadget", "wordless").out()).contains("commit message");
    assertThat(bot.config().get(Keys.LOG_FILE)).content().contains("parser");

    var after = trunk.refs();
    assertThat(bot.merge().out()).doesNotContain("gadget: ", "Landed", "Rejected");
    assertThat(trunk.refs()).isEqualTo(after);
  }

  @Test
  void aBranchThatLandsAgainAfterItsRevertIsAnnouncedAgain() {
    target("merge_method = squash");
    forge.propose("parser", "Add a parser").approve();
    bot.merge();
    trunk.commit("main").delete("parser.txt").message("Revert").push();
    forge
        .forge()
        .reviewCommands()
        .orElseThrow()
        .propose("parser", "Add a parser", null, true, TestForge.GRACE);

    Run run = bot.merge();

    assertThat(trunk.files()).containsKey("parser.txt");
    assertThat(run.out())
        .contains("gadget: Ada Lovelace main * r" + trunk.tip().substring(0, 7))
        .doesNotContain("already in");
  }

  @Test
  void aLaxerSectionForTheSameBranchLandsNothing() {
    target("\n[git:gadget:main]\nurl = %s\nverify_command = false".formatted(trunk.url()));
    var parser = forge.propose("parser").approve();

    Run run = bot.run("merge", "git:gadget");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("[git:gadget] and [git:gadget:main] are both the branch main");
    assertThat(forge.landed()).isEmpty();
    assertThat(parser.status()).isEqualTo(Status.APPROVED);
  }

  @Test
  void aPushToTrunkMidBuildOnlyCausesARebuildAndASecondRunStandsBack() {
    target("verify_command = git rev-parse HEAD^{tree} >>TEMP/verified; " + held());
    var parser = forge.propose("parser").approve();
    Run run = bot.start("merge");
    awaitFile("building");

    assertThat(bot.merge().out()).contains("is in use");
    trunk.commit("main").file("NEWS", "by hand").push();
    touch("go");

    assertThat(run.end().status()).as("%s", run).isZero();
    assertThat(forge.landed()).containsExactly(parser);
    assertThat(trunk.files()).containsKeys("NEWS", "parser.txt");
    assertThat(temp.resolve("verified"))
        .content()
        .hasLineCount(2)
        .endsWith(trunk.tree("main") + "\n");
  }

  @Test
  void aDecliningHookIsSaidOnceAndAnUnreachableRemoteStopsNoOtherTarget() {
    target("[git:away]\nurl = http://127.0.0.1:" + Programs.freePort() + "/away.git");
    var parser = forge.propose("parser").approve();
    trunk.declinePushes("frozen for the release");

    Run first = bot.run("merge");
    bot.merge("gadget");

    assertThat(first.status()).isOne();
    assertThat(first.err()).contains("git:away").doesNotContain("\tat ");
    assertThat(parser.status()).isEqualTo(Status.APPROVED);
    assertThat(parser.comments()).singleElement().asString().contains("frozen for the release");

    trunk.removeHook("pre-receive");
    assertThat(bot.run("merge").status()).isOne();
    assertThat(parser.status()).isEqualTo(Status.MERGED);
  }

  @Test
  void aRemoteThatGoesAwayMidBuildRejectsNobody() throws IOException {
    target("verify_command = [ -e TEMP/go ] || mv TEMP/gadget.git TEMP/away.git");
    var parser = forge.propose("parser").approve();

    Run run = bot.run("merge");
    Files.move(temp.resolve("away.git"), trunk.path());
    touch("go");

    assertThat(run.status()).as("%s", run).isOne();
    assertThat(parser.comments()).isEmpty();
    bot.merge();
    assertThat(forge.landed()).containsExactly(parser);
  }

  @Test
  void flagsChooseWhatLands() {
    target("");
    var first = forge.propose("first").approve();
    var second = forge.propose("second").approve();
    var third = forge.propose("third").approve();
    var wordless = forge.propose("wordless", null).approve();

    assertThat(bot.merge("-l").out().lines())
        .containsExactly(
            "git:gadget first", "git:gadget second", "git:gadget third", "git:gadget wordless");
    bot.merge("-p", "third");
    assertThat(forge.landed()).containsExactly(third);
    bot.succeed("land", "-1");
    assertThat(forge.landed()).containsExactly(third, first);
    bot.merge("--imply-commit-message", "git:gadget");
    assertThat(forge.landed()).containsExactly(third, first, second, wordless);
  }

  @Test
  void aProposalThatTrunkHoldsAlreadyIsNotTheOneLanding() {
    var other = TestForge.create(temp.resolve("other"));
    target("[git:other]\nurl = " + other.remote().url());
    var held = forge.propose("held").approve();
    trunk.set("main", held.tip());
    var parser = other.propose("parser").approve();

    bot.merge("--one");

    assertThat(held.status()).isEqualTo(Status.MERGED);
    assertThat(other.landed()).containsExactly(parser);
  }

  @Test
  void twentyFourProposalsWithTwoBadTakeAtMostFifteenBuilds() throws IOException {
    target(
        "batch_size = auto\nverify_command = echo >>TEMP/builds; test ! -e p7.txt -a ! -e p18.txt");
    var proposals = IntStream.range(0, 24).mapToObj(i -> forge.propose("p" + i).approve()).toList();

    bot.merge();

    assertThat(forge.landed()).hasSize(22).doesNotContain(proposals.get(7), proposals.get(18));
    assertRejected(proposals.get(7), "verify_command");
    assertRejected(proposals.get(18), "verify_command");
    assertThat(Files.readAllLines(temp.resolve("builds"))).hasSizeLessThanOrEqualTo(15);
  }

  @Test
  void twoGigabytesOfOutputGetABoundedVerdictInASmallHeap() {
    target("verify_command = echo first; yes | head -c 2G; echo last; false");
    var loud = forge.propose("loud").approve();

    bot.env("JAVA_OPTS", "-Xmx256m").merge();

    assertThat(loud.comments())
        .singleElement()
        .asString()
        .contains("first", "last")
        .hasSizeLessThan(70_000);
  }

  private static void assertRejected(TestProposal proposal, String why) {
    assertThat(proposal.status()).as("%s", proposal).isEqualTo(Status.NEEDS_REVIEW);
    assertThat(proposal.comments()).singleElement().asString().contains(why);
  }
}

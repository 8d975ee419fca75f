package io.tarmac4j.merger.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.merger.gate.ProposalGates;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.eclipse.jgit.revwalk.RevCommit;
import org.junit.jupiter.api.Test;

/** Landed commits have the authors, messages and trailers that git would give them. */
class CommitMetadataTest extends MergerStory {
  private static final String SIGNED = "Signed-off-by: Zoë <zoe@example.org>";

  @Test
  void rebasedCommitsAreThoseOfGitRebase() throws IOException {
    configure("merge_method = rebase");
    remote.set("work", "main");
    commit("Zoë Müller <zoe@example.org> 1500000000 +0545", null, "Ünï\n\nBody\n", "UTF-8");
    commit("René <rene@example.org> 1500000001 -0330", "ISO-8859-1", "Café\n", "ISO-8859-1");
    commit("山田 <taro@example.org> 1500000002 +0900", "EUC-JP", "日本語\n", "EUC-JP");
    commit("René <rene@example.org> 1500000003 +0000", null, "Unlabelled é\n", "ISO-8859-1");
    for (String message :
        List.of(
            "Spaces  \n\n\n\n# 12 is no comment\n\tindented \n\n",
            "  Indented subject\nand more\n",
            "\n\nAfter blank lines\n",
            "Windows\r\n\r\nBody\r\n",
            "No final newline",
            "fixup! Windows\n",
            "Pick\n\n" + SIGNED + "\n(cherry picked from commit " + "a".repeat(40) + ")\n")) {
      commit("Ada <ada@example.org> 1500000004 +0100", null, message, "UTF-8");
    }
    remote.set(
        "work", remote.git().text("commit-tree", "-p", "work", "-m", "Empty", "work^{tree}"));
    remote.commit("work").executable("run", "#!/bin/sh\n").message("Last\n\n" + SIGNED).push();
    String base = remote.commit("main").file("NEWS", "news").push();
    String clone = temp.resolve("clone").toString();
    remote.git().text("worktree", "add", "--detach", clone, "work");
    remote.git().text("-C", clone, "rebase", "main");
    String byGit = remote.git().text("-C", clone, "rev-parse", "HEAD");

    land(forge.propose("work").approve());

    List<String> expected = commits(base, byGit);
    String trailers =
        "Tarmac-Proposal: work %s\nTarmac-Commits: 13\nReviewed-by: Grace Hopper <grace@example.org>\n";
    expected.set(12, expected.get(12) + trailers.formatted(remote.tip("work")));
    assertThat(commits(base, "main")).isEqualTo(expected);
    remote.git().text("fsck", "--strict");
  }

  @Test
  void theBotsTrailersJoinASignOffAndACherryPickLine() {
    configure("merge_method = rebase");
    String picked = "(cherry picked from commit " + "a".repeat(40) + ")";
    remote.commit("fix").file("a", "a").message("Fix\n\n" + SIGNED + "\n" + picked).push();

    land(forge.propose("fix").approve());

    assertThat(trailers()).startsWith(SIGNED + "\nTarmac-Proposal: fix ");
  }

  @Test
  void aSquashKeepsEachSignOffOnce() {
    configure("merge_method = squash");
    String alan = "Signed-off-by: Alan <alan@example.org>";
    remote.commit("fix").file("a", "a").message("One\n\n" + SIGNED).push();
    remote.commit("fix").file("b", "b").message("Two\n\n" + SIGNED + "\n" + alan).push();
    remote.commit("fix").file("c", "c").message("Three\n\nSigned-off-by: Quoted\n\nMore.").push();

    land(forge.propose("fix").approve());

    assertThat(trailers()).startsWith(SIGNED + "\n" + alan + "\nTarmac-Proposal: fix ");
  }

  @Test
  void underRebaseTheGatesJudgeTheCommitsAndMessagesThatLand() {
    configure("merge_method = rebase\nallowed_contributors = *@example.org");
    String tooLong = "x".repeat(ProposalGates.MOST_MESSAGE_BYTES + 1);
    remote.commit("long").file("a", "a").message(tooLong).push();
    assertThat(rejection(forge.propose("long").file("b", "b").approve()).summary())
        .contains("too long");

    remote.commit("fix").file("a", "a").push();
    remote.commit("main").file("NEWS", "news").push();
    remote.commit("fix").merging("main").file("NEWS", "news").by("Eve", "eve@else.test").push();
    assertThat(land(forge.propose("fix", tooLong).approve())).hasSize(1);
  }

  @Test
  void aForbiddenPathMayNotHideInAnEarlierCommit() {
    String blob = remote.git().input(new byte[0]).text("hash-object", "-w", "--stdin");
    byte[] entry = ("100644 blob " + blob + "\t.git\n").getBytes(UTF_8);
    String tree = remote.git().input(entry).text("mktree");
    String bad = remote.git().text("commit-tree", "-p", "main", "-m", "Bad", tree);
    remote.set("fix", remote.git().text("commit-tree", "-p", bad, "-m", "Good", "main^{tree}"));

    assertThat(rejection(forge.propose("fix").file("a", "a").approve()).summary())
        .isEqualTo("it has a path that git cannot check out");
  }

  private String trailers() {
    return remote.git().text("log", "-1", "--format=%(trailers:only)", "main");
  }

  private void commit(String author, String label, String message, String charset)
      throws IOException {
    String parent = remote.tip("work");
    String tree = remote.tree(remote.commit("work").file(parent, "x").push());
    String text =
        "tree %s\nparent %s\nauthor %s\ncommitter %s\n%s\n%s"
            .formatted(
                tree,
                parent,
                author,
                author,
                label == null ? "" : "encoding " + label + "\n",
                message);
    var git = remote.git().input(text.getBytes(charset));
    remote.set("work", git.text("hash-object", "-w", "-t", "commit", "--stdin"));
  }

  /** Each commit byte for byte, but for the headers that say who made it and on what. */
  private List<String> commits(String base, String tip) {
    List<RevCommit> log = remote.log(tip);
    return log.subList(remote.log(base).size(), log.size()).stream()
        .map(commit -> new String(commit.getRawBuffer(), ISO_8859_1))
        .map(raw -> raw.replaceAll("(?m)^(parent|committer|tarmac-approval) .*\n", ""))
        .collect(Collectors.toCollection(ArrayList::new));
  }
}

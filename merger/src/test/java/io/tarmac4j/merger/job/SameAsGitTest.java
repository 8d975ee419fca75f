package io.tarmac4j.merger.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.git.GitOutput;
import io.tarmac4j.forge.testing.TestCommit;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.merger.RandomTree;
import io.tarmac4j.merger.mirror.FastPath;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Holds what lands, by merge and by squash, against {@code git merge} in a work tree under {@code
 * LC_ALL=C}. {@code -Dtarmac.seeds=N} tries more random cases.
 */
class SameAsGitTest extends MergerStory {
  private static final int SEEDS = Integer.getInteger("tarmac.seeds", 80);
  private static final String TEXT =
      IntStream.range(0, 20).mapToObj(n -> "line " + n + "\n").collect(Collectors.joining());

  private GitCommand git;
  private List<Jobs> mergers;
  private String start;
  private int cases;

  @BeforeEach
  void startGitAndMergers() throws IOException {
    Path work = Files.createDirectory(temp.resolve("oracle"));
    git = GitCommand.in(work).config("user.name", "Git").config("user.email", "git@example.org");
    git.text("init", "-q", "--template=");
    Files.writeString(work.resolve(".git/objects/info/alternates"), remote.url() + "/objects\n");
    Jobs merging = jobs;
    configure("merge_method = squash\n");
    mergers = List.of(merging, jobs);
    start = remote.tip();
  }

  @Test
  void onRandomChanges() throws IOException {
    Map<String, Integer> seen = new TreeMap<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      var random = new Random(seed * 0x9E3779B97F4A7C15L);
      RandomTree base = RandomTree.of(random);
      RandomTree left = base.changed();
      RandomTree right = base.changed();
      String root = base.push(remote.commit("scratch").from(start));
      String ours = left.push(remote.commit("scratch").from(root));
      String theirs = right.push(remote.commit("scratch").from(root));
      String kind = FastPath.takes(remote, root, ours, theirs) ? "without git" : "by git";
      if (random.nextInt(8) == 0) {
        kind = "criss-cross";
        String earlier = ours;
        ours = left.changed().push(remote.commit("scratch").from(ours).merging(theirs));
        theirs = left.changed().push(remote.commit("scratch").from(theirs).merging(earlier));
      }
      boolean clean = agree("seed " + seed, ours, theirs);
      seen.merge(kind + (clean ? ", clean" : ", conflict"), 1, Integer::sum);
    }

    System.out.println(SEEDS + " seeds: " + seen);
    assertThat(seen)
        .containsKeys("without git, clean", "by git, clean", "by git, conflict")
        .containsKey("criss-cross, clean")
        .doesNotContainKey("without git, conflict");
  }

  @Test
  void onCasesThatOtherMergersGetWrong() {
    String edited = TEXT.replace("line 3\n", "edited\n");
    String one = "1".repeat(40);
    String two = "2".repeat(40);
    UnaryOperator<TestCommit> rename = c -> c.delete("é/a").file("é/日本", TEXT);
    UnaryOperator<TestCommit> renameDirectory = c -> c.delete("é").file("new/a", TEXT);

    assertThat(clean(rename, c -> c.file("é/a", edited))).isTrue();
    assertThat(clean(rename, c -> c.delete("é/a"))).isFalse();
    assertThat(clean(rename, c -> c.delete("é/a").file("b", TEXT))).isFalse();
    assertThat(clean(renameDirectory, c -> c.file("é/a", edited))).isTrue();
    assertThat(clean(renameDirectory, c -> c.file("é/added", "new\n"))).isFalse();
    assertThat(clean(c -> c.file("NEWS", "ours\n"), c -> c.file("NEWS", "theirs\n"))).isTrue();
    assertThat(clean(c -> c.executable("é/a", TEXT), c -> c.file("é/a", edited))).isTrue();
    assertThat(clean(c -> c.executable("é/a", TEXT), c -> c.delete("é/a"))).isFalse();
    assertThat(clean(c -> c.symlink("link", "b"), c -> c.symlink("link", "c"))).isFalse();
    assertThat(clean(c -> c.submodule("sub", one), c -> c.submodule("sub", two))).isFalse();
    assertThat(clean(c -> c.submodule("sub", one), c -> c.submodule("sub", one))).isTrue();
    assertThat(clean(c -> c.file("x", "file\n"), c -> c.file("x/y", "directory\n"))).isFalse();
  }

  private boolean clean(UnaryOperator<TestCommit> ours, UnaryOperator<TestCommit> theirs) {
    String base =
        remote
            .commit("scratch")
            .from(start)
            .file("é/a", TEXT)
            .file("NEWS", "")
            .file(".gitattributes", "NEWS merge=union\n")
            .symlink("link", "a")
            .submodule("sub", "f".repeat(40))
            .push();
    return agree(
        "case " + cases,
        ours.apply(remote.commit("scratch").from(base)).push(),
        theirs.apply(remote.commit("scratch").from(base)).push());
  }

  /** Checks that both methods end as git does, and tells whether that is without a conflict. */
  private boolean agree(String name, String ours, String theirs) {
    git.text("reset", "-q", "--hard", ours);
    git.text("clean", "-qffdx");
    GitOutput merge = git.run("merge", "--no-ff", "-m", "Merge", theirs);
    assertThat(merge.status()).as("%s: %s", name, merge.errors()).isIn(0, 1);
    String answer =
        merge.ok()
            ? git.text("rev-parse", "HEAD^{tree}")
            : new String(git.run("ls-files", "--unmerged", "-z").bytes(), UTF_8);

    String branch = "case-" + cases++;
    remote.set(branch, theirs);
    forge
        .forge()
        .reviewCommands()
        .orElseThrow()
        .propose(branch, "Land it", null, true, TestForge.ADA);
    TestProposal proposal = forge.proposal(branch);
    for (Jobs merger : mergers) {
      jobs = merger;
      remote.set("main", ours);
      Outcome outcome = build(proposal);
      if (outcome instanceof Outcome.Passed passed) {
        outcome = run(landJob(TestForge.TARGET, changes(proposal), passed));
      }
      if (merge.ok()) {
        assertThat(outcome).as(name).isInstanceOf(Outcome.Landed.class);
        assertThat(remote.tree("main")).as(name).isEqualTo(answer);
      } else {
        assertThat(outcome).as("%s: %s", name, merge.text()).isInstanceOf(Outcome.Refused.class);
        assertNames(name, ((Outcome.Refused) outcome).finding().comment(), answer);
      }
    }
    return merge.ok();
  }

  /** Git moves a file that is in a directory's way to NAME~SIDE; people are told NAME. */
  private static void assertNames(String name, String comment, String unmerged) {
    List<String> named =
        comment.lines().filter(line -> line.startsWith("  ")).map(String::strip).toList();
    if (unmerged.isEmpty()) {
      assertThat(named).as(name).isNotEmpty();
    } else {
      assertThat(named)
          .as(name)
          .containsExactlyInAnyOrderElementsOf(
              List.of(unmerged.split("\0", 0)).stream()
                  .map(entry -> entry.substring(entry.indexOf('\t') + 1).replaceAll("~.*", ""))
                  .collect(Collectors.toSet()));
    }
  }
}

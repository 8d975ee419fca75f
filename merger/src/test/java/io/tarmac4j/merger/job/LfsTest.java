package io.tarmac4j.merger.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.LfsPointer;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.merger.sandbox.Sandbox;
import io.tarmac4j.merger.worktree.SubmodulesTest;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Git LFS with the real program. */
class LfsTest extends MergerStory {
  private static final String ATTRIBUTES = "*.bin filter=lfs diff=lfs merge=lfs -text\n";

  @BeforeEach
  void trackBinaries() {
    Programs.require("git-lfs");
    remote.commit("main").file(".gitattributes", ATTRIBUTES).push();
  }

  @Test
  void sandboxedBuildsSeeTheContentInACleanTree() throws IOException {
    remote.commit("main").file("a b.bin", store(remote, "one")).push();
    Path seen = Files.createFile(temp.resolve("seen"));
    configure(
        "sandbox = bubblewrap\nsandbox_write = %s\nverify_command = (cat *.bin; git status -s; rm a*.bin; git checkout -q .; cat a*.bin; echo >'a b.bin') >%1$s"
            .formatted(seen));
    new Sandbox(Config.parse("", Dirs.under(temp)))
        .probe(target())
        .ifPresent(Programs::unavailable);

    land(forge.propose("first").approve());
    assertThat(seen).hasContent("oneone");

    // A proposal's own .lfsconfig can neither choose the server nor leave pointers.
    String settings = "[lfs]\nurl = file://" + temp + "/nowhere\nfetchexclude = *\n";
    land(
        forge
            .propose("second")
            .file(".lfsconfig", settings)
            .file("c.bin", store(remote, "two"))
            .approve());
    assertThat(Files.readString(seen)).startsWith("onetwo");
  }

  @Test
  void aForksObjectsReachTheTargetFromEveryCommit() {
    var proposal =
        forge
            .propose("video")
            .file("v.bin", pointer("draft"))
            .file("v.bin", pointer("final"))
            .approve();
    TestRemote fork = remote.fork(temp.resolve("fork.git"));
    intercept("source", arguments -> new Branch(Remote.at(fork.url()), "refs/heads/video"));
    configure("");
    store(fork, "final");

    var refused = as(Outcome.Refused.class, build(proposal));
    assertThat(refused.skip()).isTrue();
    assertThat(refused.finding().summary()).contains("Git LFS files cannot be copied");

    store(fork, "draft");
    configure("", /* dryRun= */ true);
    land(proposal);
    assertThat(object(remote, "final")).doesNotExist();

    configure("");
    land(proposal);
    assertThat(object(remote, "draft")).hasContent("draft");
    assertThat(object(remote, "final")).hasContent("final");
  }

  @Test
  void aSubmodulesFilesHaveTheirContentToo() {
    TestRemote library = TestRemote.create(temp.resolve("lib.git"));
    library
        .commit("main")
        .file(".gitattributes", ATTRIBUTES)
        .file("m.bin", store(library, "model"))
        .push();
    SubmodulesTest.add(remote, "../lib.git", library.tip());
    configure("verify_command = grep -qx model lib/m.bin && test -z \"$(git status -s)\"");

    assertThat(build(forge.propose("use").approve())).isInstanceOf(Outcome.Passed.class);
  }

  @Test
  void contentThatWasNeverPushedIsNamedAndNoCommandRuns() {
    Path ran = temp.resolve("ran");
    configure("verify_command = touch " + ran);

    Outcome outcome = build(forge.propose("video").file("v.bin", pointer("lost")).approve());

    assertThat(as(Outcome.Skipped.class, outcome).finding().comment()).contains("Git LFS", "v.bin");
    assertThat(ran).doesNotExist();
  }

  private static String store(TestRemote repository, String content) {
    return repository.git().input(content).text("lfs", "clean", "file.bin") + "\n";
  }

  private String pointer(String content) {
    return store(TestRemote.empty(temp.resolve("author.git")), content);
  }

  private Path object(TestRemote repository, String content) {
    String oid = LfsPointer.parse(pointer(content).getBytes(UTF_8)).orElseThrow().oid();
    return repository
        .path()
        .resolve(Path.of("lfs/objects", oid.substring(0, 2), oid.substring(2, 4), oid));
  }
}

package io.tarmac4j.merger.worktree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.merger.verify.VerifyResult;
import io.tarmac4j.model.testing.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WorkTreeTest {
  /** Every name, type, mode and content in the tree, and what git makes of it. */
  private static final String DESCRIBE =
      "find . -path ./.git/index -o -printf '%p %y %m %l\\n' | sort;"
          + " find . -path ./.git/index -o -path ./.git/logs/HEAD -o -type f -exec cksum {} + | sort;"
          + " git ls-files -v; git status --porcelain --ignored";

  @TempDir Path root;
  private WorkTreeFixture fixture;

  @BeforeEach
  void start() throws Exception {
    fixture = new WorkTreeFixture(root, "sandbox = none");
    fixture
        .mirror
        .commit("main")
        .file(".gitignore", "*.o\n")
        .file("src/main.c", "int a;\n")
        .file("src/lib/util.c", "int b;\n")
        .file("doc/-é 日本.txt", "text\n")
        .executable("run", "true\n")
        .symlink("link", "src/")
        .push();
    Files.writeString(Files.createDirectory(root.resolve("outside")).resolve("precious"), "kept");
  }

  @AfterEach
  void stop() {
    fixture.close();
  }

  static Stream<String> mischief() {
    return Stream.of(
        "echo x >new; echo x >src/lib/a.o; mkdir -p build/x; mkfifo src/pipe; echo >\"$(printf 'src/\\377')\"",
        "cp -p src/lib/util.c $ROOT/t; echo 'int c;' >src/lib/util.c; touch -r $ROOT/t src/lib/util.c",
        "git update-index --skip-worktree run; git update-index --assume-unchanged src/main.c;"
            + " echo x >run; echo x >src/main.c",
        "git init -q src/lib; git init -q nested; echo 'gitdir: /nowhere' >doc/.git",
        "mkdir -p a/b; touch a/b/c; chmod 0 a/b a; chmod 500 src/lib; chmod 444 src/main.c; chmod -x run",
        "rm -r src; ln -s $ROOT/outside src; ln -s $ROOT/outside out; rm run; mkdir run; touch run/x",
        "mv src/lib doc/lib; mv src t; mv doc src; mv t doc",
        "echo '* text eol=crlf' >.gitattributes; rm src/main.c; chmod 700 .",
        "d=$(printf '%0200d' 0); for i in $(seq 30); do mkdir $d; cd -P $d; done; touch x; chmod 0 .",
        "for h in post-checkout post-index-change reference-transaction; do"
            + " printf '#!/bin/sh\\ntouch %s/ran' $ROOT >.git/hooks/$h; chmod +x .git/hooks/$h; done;"
            + "  echo '* filter=x' >.git/info/attributes; rm run;"
            + " git config filter.x.smudge \"touch $ROOT/ran\"; git config core.fsmonitor \"touch $ROOT/ran\"",
        "rm -rf .git; ln -s $ROOT/outside .git",
        "rm -rf .git; echo \"gitdir: $ROOT/outside\" >.git",
        "echo x >f; git add f; git -c user.name=a -c user.email=a@b commit -qm x; git branch other;"
            + " git gc -q --prune=now",
        "cd ..; rm -rf tree; ln -s $ROOT/outside tree",
        "echo junk >../index");
  }

  @ParameterizedTest
  @MethodSource("mischief")
  void nothingThatACommandDoesSurvives(String script) throws Exception {
    var refs = fixture.mirror.refs();
    String clean = fixture.output(DESCRIBE);

    fixture.output("set -e; ROOT=" + root + "; " + script);
    assertThat(fixture.output(DESCRIBE)).isEqualTo(clean);

    fixture.output("set -e; ROOT=" + root + "; " + script);
    restart();
    assertThat(fixture.output(DESCRIBE)).isEqualTo(clean);

    assertThat(root.resolve("ran")).doesNotExist();
    assertThat(root.resolve("outside").toFile().list()).containsExactly("precious");
    assertThat(fixture.mirror.refs()).isEqualTo(refs);
    assertThat(fixture.mirror.git().run("fsck").ok()).isTrue();
  }

  @Test
  void anOldTreeIsReusedAndSweptWithoutReadingUntouchedDirectories() throws Exception {
    String clean = fixture.output(DESCRIBE);
    Instant old = Instant.now().plusMillis(1200);
    await().until(() -> Instant.now().isAfter(old));
    String untouched = fixture.output("stat -c '%i %z' doc/*");

    fixture.output(
        "cp -p src/main.c ../t; echo 'int z;' >src/main.c; touch -r ../t src/main.c;"
            + " chmod 444 run; touch src/lib/x.o");

    assertThat(fixture.output(DESCRIBE)).isEqualTo(clean);
    restart();
    assertThat(fixture.output("stat -c '%i %z' doc/*")).isEqualTo(untouched);
  }

  @Test
  void followsTheCommitAndGitWorksInIt() throws Exception {
    fixture.output("true");
    fixture.mirror.commit("main").delete("src").file("new/dir/f", "1").message("Move on").push();

    assertThat(
            fixture
                .output("touch new/dir/junk; ls; git rev-parse HEAD^{tree}; git log -1 --format=%s")
                .lines())
        .containsExactly(
            "README", "doc", "link", "new", "run", fixture.mirror.tree("main"), "Move on");
    assertThat(fixture.output("ls new/dir")).isEqualTo("f");
  }

  @Test
  void changedAttributesReachFilesThatDidNotChange() throws Exception {
    String before = fixture.mirror.tip();
    fixture.output("true");

    fixture.mirror.commit("main").file(".gitattributes", "*.c text eol=crlf\n").push();
    assertThat(fixture.output("wc -c <src/main.c")).isEqualTo("8");

    fixture.mirror.set("main", before);
    assertThat(fixture.output("wc -c <src/main.c")).isEqualTo("7");
  }

  @Test
  void concurrentBuildsGetTheirOwnTrees() throws Exception {
    Path first;
    try (WorkTree one = fixture.treeDir.takeWorkTree();
        WorkTree two = fixture.treeDir.takeWorkTree()) {
      first = one.path();
      assertThat(two.path()).isNotEqualTo(first);
    }
    try (WorkTree again = fixture.treeDir.takeWorkTree()) {
      assertThat(again.path()).isEqualTo(first);
    }
  }

  @Test
  void mirrorThatLacksAFileIsAnOutage() throws Exception {
    String blob = fixture.mirror.git().text("rev-parse", "main:run");
    Files.delete(
        fixture.mirror.path().resolve("objects/" + blob.substring(0, 2) + "/" + blob.substring(2)));

    assertThatIOException().isThrownBy(() -> fixture.verify("true")).withMessageContaining(blob);
  }

  @Test
  void treeThatWouldWriteIntoDotGitIsRefused() {
    GitCommand git = fixture.mirror.git();
    String tree =
        git.input("040000 tree " + fixture.mirror.tree("main") + "\t.git\n").text("mktree");
    String commit =
        git.config("user.name", "a")
            .config("user.email", "a@b")
            .text("commit-tree", "-m", "x", tree);
    fixture.mirror.set("main", commit);

    assertThatThrownBy(() -> fixture.verify("true"))
        .isInstanceOf(UnsupportedTreeException.class)
        .hasMessageContaining("cannot check out");
  }

  @Test
  void lfsPointersWithoutContentAreRefusedButTheAttributeAloneIsNot() throws Exception {
    Programs.require("git-lfs");
    fixture.mirror.commit("main").file("doc/.gitattributes", "*.bin filter=lfs -text\n").push();
    assertThat(fixture.verify("true").kind()).isEqualTo(VerifyResult.Kind.PASSED);

    String pointer =
        "version https://git-lfs.github.com/spec/v1\noid sha256:" + "0".repeat(64) + "\nsize 1\n";
    fixture.mirror.commit("main").file("doc/model.bin", pointer).push();

    assertThatThrownBy(() -> fixture.verify("true"))
        .isInstanceOfSatisfying(
            UnsupportedTreeException.class,
            e -> assertThat(e.finding().comment()).contains("Git LFS", "doc/model.bin"));
  }

  private void restart() throws Exception {
    fixture.close();
    fixture = new WorkTreeFixture(root, "sandbox = none");
  }
}

package io.tarmac4j.merger.worktree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.merger.verify.SmallJvm;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TreeDirTest {
  private static final FileTime LONG_AGO = FileTime.fromMillis(1_000_000);

  @TempDir Path root;

  @Test
  void refusesSomeoneElsesDirectoryAndLeavesItAlone() throws Exception {
    Path theirs = Files.createDirectory(root.resolve("theirs"));
    Files.writeString(theirs.resolve("thesis.tex"), "years of work");

    assertThatThrownBy(() -> claim(root, "tree_dir = " + theirs))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(theirs + " holds files that are not");
    assertThat(theirs.toFile().list()).containsExactly("thesis.tex");
  }

  @Test
  void refusesANewerFormat() throws Exception {
    claim(root, "").close();
    Files.writeString(root.resolve("cache/trees/tarmac4j-trees"), "2\n");

    assertThatThrownBy(() -> claim(root, "")).hasMessageContaining("newer Tarmac4J");
  }

  @Test
  void targetsMayShareOneTreeDir() throws Exception {
    String shared = "\ntree_dir = " + root.resolve("trees") + "\n";
    Config config = WorkTreeFixture.config(root, shared + "[git:other]\nurl = /other.git" + shared);

    try (TreeDir one = TreeDir.claim(config, config.target("gadget"));
        TreeDir two = TreeDir.claim(config, config.target("other"))) {
      assertThat(one.mirror()).isNotEqualTo(two.mirror());
      assertThat(one.slot()).startsWith(root.resolve("trees"));
    }
  }

  @Test
  void eachMergerGetsItsOwnSlotInThisProcessOrAnother() throws Exception {
    try (TreeDir one = claim(root, "");
        TreeDir two = claim(root, "")) {
      Process other = SmallJvm.of(TreeDirTest.class, root.toString()).start();

      assertThat(one.slot()).hasFileName("slot-0");
      assertThat(two.slot()).hasFileName("slot-1");
      assertThat(other.inputReader().lines()).contains("slot-2");
    }
    try (TreeDir again = claim(root, "")) {
      assertThat(again.slot()).hasFileName("slot-0");
    }
  }

  @Test
  void mayBeDeletedWhileInUse() throws Exception {
    String settings = "tree_dir = " + root.resolve("trees");
    try (TreeDir first = claim(root, settings)) {
      FileDeleter.delete(root.resolve("trees"));

      assertThat(first.mirror().getParent()).isDirectory();
      try (TreeDir second = claim(root, settings)) {
        assertThat(second.mirror()).isNotEqualTo(first.mirror());
      }
    }
  }

  @Test
  void prunesWhatIsLongUnusedButNothingThatIsHeld() throws Exception {
    try (TreeDir ours = claim(root, "");
        TreeDir idle = claim(root, "")) {
      Path held = idle.slot();
      Path abandoned;
      try (TreeDir gone = claim(root, "")) {
        abandoned = gone.slot();
      }
      Path recent = Files.createDirectory(ours.slot().resolve("work-1"));
      Path spare = Files.createDirectory(ours.slot().resolve("work-2"));
      Files.setLastModifiedTime(spare, LONG_AGO);
      Files.setLastModifiedTime(DirectoryLock.lockFile(held.getParent(), 1), LONG_AGO);
      Files.setLastModifiedTime(DirectoryLock.lockFile(held.getParent(), 2), LONG_AGO);

      ours.takeWorkTree().close();

      assertThat(spare).doesNotExist();
      assertThat(abandoned).doesNotExist();
      assertThat(recent).exists();
      assertThat(held).exists();
    }
  }

  /** Another merger. */
  public static void main(String[] arguments) throws IOException {
    try (TreeDir dir = claim(Path.of(arguments[0]), "")) {
      System.out.println(dir.slot().getFileName());
    }
  }

  private static TreeDir claim(Path root, String settings) throws IOException {
    Config config = WorkTreeFixture.config(root, settings);
    return TreeDir.claim(config, config.target("gadget"));
  }
}

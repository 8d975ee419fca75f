package io.tarmac4j.merger.verify;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.merger.mirror.TreeReader;
import io.tarmac4j.model.config.NamedCheck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Git decides what a pattern matches. */
class InputTreesTest {
  private static final List<String> FILES =
      List.of(
          "tarmac.conf",
          ".gitattributes",
          "a.md",
          "docs.txt",
          "docs/a.md",
          "docs/gen/b.c",
          "docs/tarmac.conf",
          "lib/docs/c.c",
          "lib/d e.c",
          "lib/x/y/z.md",
          "server",
          "src/server/e.c");
  private static final List<String> PATTERNS =
      List.of(
          "docs/**",
          "docs",
          "docs/",
          "/docs",
          "docs/*",
          "*.md",
          "/*.md",
          "**/docs",
          "**/docs/**",
          "lib/**/*.md",
          "server/",
          "server",
          "server/**",
          "*",
          "**",
          "*.[ch]",
          "lib/d e.c",
          "*.conf",
          "!*.md",
          "!docs/gen/**",
          "!docs/gen",
          "!lib",
          "src/*/*",
          "**/");

  @Test
  void aCheckHasWhatItsPathsMatchAndWhatNobodyClaims(@TempDir Path directory) throws IOException {
    var git = GitCommand.in(directory);
    git.run("init", "-q");
    for (String file : FILES) {
      Files.createDirectories(directory.resolve(file).getParent());
      Files.writeString(directory.resolve(file), "");
    }
    git.run("add", ".");
    var tree = ObjectId.fromString(git.run("write-tree").text().strip());
    var random = new Random(1);
    try (var repository = new FileRepositoryBuilder().setWorkTree(directory.toFile()).build()) {
      for (int round = 0; round < 100; round++) {
        var checks = new ArrayList<NamedCheck>();
        var matches = new ArrayList<List<String>>();
        for (String name : List.of("a", "b")) {
          var paths =
              random
                  .ints(1 + random.nextInt(3), 0, PATTERNS.size())
                  .mapToObj(PATTERNS::get)
                  .toList();
          checks.add(new NamedCheck(name, "true", paths));
          Files.write(directory.resolve(".git/patterns"), paths);
          matches.add(
              List.of(git.run("ls-files", "-ciz", "-X", ".git/patterns").text().split("\0", 0)));
        }
        var expected =
            FILES.stream()
                .filter(
                    it ->
                        FILES.indexOf(it) < 2
                            || matches.get(0).contains(it)
                            || !matches.get(1).contains(it));
        var inputs = new InputTrees(repository, checks).write(tree, 0);
        assertThat(new TreeReader(repository).changed(null, inputs))
            .extracting(TreeReader.Entry::path)
            .as("%s", checks)
            .containsExactlyInAnyOrderElementsOf(expected.toList());
      }
    }
  }
}

package io.tarmac4j.deploy.benchmark;

import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestRemote;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * A generated project with approved proposals. Files have 20 to 140 lines and lie about 16 to a
 * directory, three deep. Each proposal edits two files and adds one, and every tenth also edits a
 * file that others edit, which takes a merge of contents.
 */
final class Monorepo {
  private static final int FILES_IN_DIRECTORY = 16;
  private static final int DIRECTORIES_IN_MODULE = 20;
  private static final int LINES_APART = 8;
  private static final List<String> WORDS =
      List.of(
          "buffer count index parse result node value stream token limit cache queue state frame"
              .split(" ", 0));

  private final StringBuilder stream = new StringBuilder();

  private Monorepo() {}

  /** Makes the bare repository, and returns the proposals' branches in the order of approval. */
  static List<String> create(Path directory, int proposals, int files) {
    if (files < 2 * proposals) {
      throw new IllegalArgumentException("each proposal needs two files of its own");
    }
    var remote = TestRemote.empty(directory);
    var project = new Monorepo();
    project.commit(TestRemote.TRUNK, "mark :1\n", "");
    for (int file = 0; file < files - 1; file++) {
      project.file(path(file), source(file));
    }
    project.file("FEATURES", features(proposals, -1));

    var branches = new ArrayList<String>();
    int stride = (files - 1) / (2 * proposals);
    for (int number = 0; number < proposals; number++) {
      branches.add("change-" + number);
      project.commit("change-" + number, "", "from :1\n");
      for (int file : List.of(number * stride, (number + proposals) * stride)) {
        project.file(path(file), source(file) + "/* Changed by " + number + ". */\n");
      }
      project.file(path(number * stride).replace(".c", "_test.c"), source(files + number));
      if (number % 10 == 9) {
        project.file("FEATURES", features(proposals, number));
      }
    }
    remote.git().input(project.stream.toString()).text("fast-import", "--quiet");

    var reviewing = new TestForge(remote).forge().reviewing();
    branches.forEach(name -> reviewing.propose(name, "Land " + name, null, true, TestForge.ADA));
    return branches;
  }

  private void commit(String branch, String mark, String from) {
    stream.append("commit refs/heads/").append(branch).append('\n').append(mark);
    stream.append("committer Ada Lovelace <ada@example.org> 1700000000 +0000\n");
    data("Write " + branch + "\n");
    stream.append(from);
  }

  private void file(String path, String text) {
    stream.append("M 100644 inline ").append(path).append('\n');
    data(text);
  }

  private void data(String ascii) {
    stream.append("data ").append(ascii.length()).append('\n').append(ascii).append('\n');
  }

  private static String path(int file) {
    int directory = file / FILES_IN_DIRECTORY;
    return "module%d/src/%s%d/%s%d.c"
        .formatted(directory / DIRECTORIES_IN_MODULE, word(directory), directory, word(file), file);
  }

  private static String source(int seed) {
    var random = new Random(seed * 7919L);
    var text = new StringBuilder();
    for (int line = 20 + random.nextInt(121); line > 0; line--) {
      text.append("  ").append(word(random.nextInt())).append(" = ");
      text.append(word(random.nextInt())).append('_').append(word(random.nextInt()));
      text.append('(').append(word(random.nextInt())).append(", ");
      text.append(random.nextInt(1000)).append(");\n");
    }
    return text.toString();
  }

  private static String features(int proposals, int enabled) {
    var text = new StringBuilder();
    for (int line = 0; line < proposals * LINES_APART; line++) {
      text.append("feature ").append(line).append(line == enabled * LINES_APART ? " on\n" : "\n");
    }
    return text.toString();
  }

  private static String word(int number) {
    return WORDS.get(Math.floorMod(number, WORDS.size()));
  }
}

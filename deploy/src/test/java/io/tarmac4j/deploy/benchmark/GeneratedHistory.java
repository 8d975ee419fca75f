package io.tarmac4j.deploy.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * A seeded history with the shape of an old C project: one source file for every 16 commits, some
 * edited far more often than others, merges, tags and a few binary files. It packs to about 3.75 KB
 * a commit.
 */
final class GeneratedHistory {
  private static final String TRUNK = "refs/heads/main";
  private static final int COMMITS_PER_FILE = 16;
  private static final int COMMITS_PER_MERGE = 5;
  private static final int COMMITS_PER_IMAGE = 50;
  private static final int COMMITS_PER_TAG = 200;
  private static final int IMAGES = 100;
  private static final int IMAGE_BYTES = 130_000;
  private static final int FILES_IN_DIRECTORY = 16;
  private static final int DIRECTORIES_IN_MODULE = 20;
  private static final List<String> WORDS =
      List.of(
          "buffer count index parse result node value stream token limit cache queue state frame"
              .split(" ", 0));

  /** A version of a file, by its mark in the stream. */
  private record Edit(int file, int mark) {}

  private final Random random = new Random(1);
  private final int commits;
  private final boolean newestWhole;
  private final FastImport git;

  private GeneratedHistory(int commits, boolean newestWhole, FastImport git) {
    this.commits = commits;
    this.newestWhole = newestWhole;
    this.git = git;
  }

  /**
   * The bare repository with that many commits in the cache, which is made if it is not there. Its
   * pack has the newest version of each file whole, or else as the end of a chain of deltas.
   */
  static Path cached(Shell shell, Path cache, int commits, boolean newestWhole) throws IOException {
    Path repository = cache.resolve("history-" + commits + (newestWhole ? "-newest" : "") + ".git");
    if (!Files.isDirectory(repository)) {
      System.err.printf("Generating %,d commits in %s%n", commits, repository);
      Path draft = Files.createTempDirectory(Files.createDirectories(cache), "draft-");
      shell.git(draft, "init", "-q", "--bare", "-b", "main");
      try (var git = new FastImport(shell, draft)) {
        new GeneratedHistory(commits, newestWhole, git).write();
      }
      // As a server keeps it: one pack, with a bitmap. The deltas are good as they are.
      shell.git(draft, "repack", "-adbq", "--window=0");
      shell.git(draft, "pack-refs", "--all");
      Files.move(draft, repository);
    }
    return repository;
  }

  /** Marks up to the number of commits are those of commits, and the rest those of blobs. */
  private void write() throws IOException {
    int files = Math.max(1, commits / COMMITS_PER_FILE);
    List<List<Edit>> byCommit = lists(commits + 1);
    List<List<Edit>> byFile = lists(files);
    int mark = commits;
    for (int commit = 1; commit <= commits; commit++) {
      for (int left = isMerge(commit) ? 0 : 1 + random.nextInt(4); left > 0; left--) {
        var edit = new Edit((int) (files * Math.pow(random.nextDouble(), 2)), ++mark);
        byCommit.get(commit).add(edit);
        byFile.get(edit.file()).add(edit);
      }
    }
    // File by file, since fast-import makes a delta only against the blob before.
    for (List<Edit> versions : byFile) {
      if (newestWhole) {
        Collections.reverse(versions);
        // Unused, and too small to be the base of the next blob's delta.
        git.blob(++mark, Integer.toString(mark).getBytes(UTF_8));
      }
      writeVersions(versions);
    }
    for (int commit = 1; commit <= commits; commit++) {
      writeCommit(commit, byCommit.get(isMerge(commit) ? commit - 1 : commit));
    }
  }

  private void writeVersions(List<Edit> versions) throws IOException {
    var lines =
        new ArrayList<>(Stream.generate(this::line).limit(40 + random.nextInt(320)).toList());
    for (Edit version : versions) {
      int start = random.nextInt(lines.size());
      int end = Math.min(lines.size(), start + 1 + random.nextInt(20));
      for (int at = start; at < end; at++) {
        lines.set(at, line());
      }
      git.blob(version.mark(), String.join("", lines).getBytes(UTF_8));
    }
  }

  /** A merge brings in the commit before it, as a topic branch. */
  private void writeCommit(int commit, List<Edit> edits) throws IOException {
    String message = "Change the " + word(random.nextInt()) + "\n\n" + line() + line() + line();
    git.commit(TRUNK, commit, FastImport.EPOCH + 3600L * commit, message);
    if (isMerge(commit)) {
      git.line("from :" + (commit - 2) + "\nmerge :" + (commit - 1));
    }
    for (Edit edit : edits) {
      git.line("M 100644 :" + edit.mark() + " " + path(edit.file()));
    }
    if (commit % COMMITS_PER_IMAGE == 1) {
      byte[] image = new byte[IMAGE_BYTES];
      random.nextBytes(image);
      git.file("images/" + random.nextInt(IMAGES) + ".png", image);
    }
    if (commit % COMMITS_PER_TAG == 0) {
      git.line("reset refs/tags/v" + commit / COMMITS_PER_TAG + "\nfrom :" + commit);
    }
  }

  private static boolean isMerge(int commit) {
    return commit % COMMITS_PER_MERGE == 0;
  }

  private String line() {
    String call = word(random.nextInt()) + "_" + word(random.nextInt());
    String arguments = word(random.nextInt()) + ", " + random.nextInt(100_000);
    return "  " + word(random.nextInt()) + " = " + call + "(" + arguments + ");\n";
  }

  private static String path(int file) {
    int directory = file / FILES_IN_DIRECTORY;
    return "module%d/src/%s%d/%s%d.c"
        .formatted(directory / DIRECTORIES_IN_MODULE, word(directory), directory, word(file), file);
  }

  private static String word(int number) {
    return WORDS.get(Math.floorMod(number, WORDS.size()));
  }

  private static List<List<Edit>> lists(int count) {
    return Stream.<List<Edit>>generate(ArrayList::new).limit(count).toList();
  }
}

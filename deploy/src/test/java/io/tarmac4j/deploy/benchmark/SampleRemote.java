package io.tarmac4j.deploy.benchmark;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * A copy of any repository, to which approved proposals are added. Each edits two files and adds
 * one, and every tenth also edits a file that others edit, which takes a merge of contents.
 */
final class SampleRemote {
  private static final String SHARED_FILE = "benchmark/features";
  private static final int LINES_APART = 8;
  private static final int LARGEST_EDITED_FILE = 100_000;
  private static final long NOW = 1_700_000_000;
  private static final String PERSON =
      "{\"nick\":\"ada\",\"name\":\"Ada Lovelace\",\"email\":\"ada@example.org\"}";

  /** The path is quoted where Git would quote it. */
  private record TreeEntry(String blob, String path) {}

  private final Shell shell;
  private final Path path;
  private final int capacity;
  private final String base;
  private final List<TreeEntry> files = new ArrayList<>();
  private int proposed;

  /** Trunk is called main in the copy. The original, which must be bare, is only read. */
  SampleRemote(Shell shell, Path original, int capacity) throws IOException {
    this.shell = shell;
    this.path = shell.home().resolve("remote.git");
    this.capacity = capacity;
    shell.git(shell.home(), "clone", "-q", "--bare", original.toString(), path.toString());
    for (String entry : git("ls-tree", "-r", "-l", "HEAD").lines().toList()) {
      String[] fields = entry.split("\\s+", 5);
      if (fields[0].equals("100644")
          && Long.parseLong(fields[3]) < LARGEST_EDITED_FILE
          && !fields[4].matches("(.*/)?(\\.git.*|tarmac\\.conf)")) {
        files.add(new TreeEntry(fields[2], fields[4]));
      }
    }
    if (files.size() < 2 * capacity) {
      throw new IllegalArgumentException(
          "%d proposals need %d small files, and the repository has %d"
              .formatted(capacity, 2 * capacity, files.size()));
    }
    git("update-ref", "refs/heads/main", "HEAD");
    git("symbolic-ref", "HEAD", "refs/heads/main");
    try (var git = new FastImport(shell, path)) {
      git.commit("refs/heads/main", 1, NOW, "List the features");
      git.line("from refs/heads/main^0\nD tarmac.conf");
      git.file(SHARED_FILE, features(-1));
    }
    base = git("rev-parse", "main");
  }

  Path path() {
    return path;
  }

  /** Adds the records of proposals that were merged long ago, and their branches if asked to. */
  void addMerged(int count, boolean withBranches) throws IOException {
    List<String> history = git("rev-list", "-" + count, base).lines().toList();
    try (var git = new FastImport(shell, path)) {
      for (int number = 0; number < count; number++) {
        String branch = "merged-" + number;
        String commit = history.get(number % history.size());
        record(git, branch, commit, NOW - count + number, false);
        record(git, branch, commit, NOW - count + number, true);
        if (withBranches) {
          git.line("reset refs/heads/" + branch + "\nfrom " + commit);
        }
      }
    }
    git("pack-refs", "--all");
  }

  /** Adds approved proposals, and returns their branches in the order of approval. */
  List<String> propose(int count) throws IOException {
    var branches = new ArrayList<String>();
    int stride = files.size() / (2 * capacity);
    try (var git = new FastImport(shell, path)) {
      for (int number = proposed; number < proposed + count; number++) {
        String branch = "benchmark-" + number;
        branches.add(branch);
        git.commit("refs/heads/" + branch, 1, NOW + 1 + number, "Write " + branch);
        git.line("from " + base);
        edit(git, files.get(number * stride));
        edit(git, files.get((number + capacity) * stride));
        git.file("benchmark/" + number, branch + "\n");
        if (number % 10 == 9) {
          git.file(SHARED_FILE, features(number));
        }
      }
    }
    try (var git = new FastImport(shell, path)) {
      for (String branch : branches) {
        record(git, branch, git("rev-parse", branch), NOW + 1 + proposed++, false);
      }
    }
    return branches;
  }

  String trunkTree() throws IOException {
    return git("rev-parse", "main^{tree}");
  }

  boolean isMarkedMerged(String branch) throws IOException {
    return git("show", recordRef(branch) + ":proposal.json").matches("(?s).*\"Merged\".*");
  }

  private void edit(FastImport git, TreeEntry file) throws IOException {
    var content = new ByteArrayOutputStream();
    content.write(Shell.output(shell.gitCommand(path, "cat-file", "blob", file.blob())));
    content.write('\n');
    git.file(file.path(), content.toByteArray());
  }

  /** As in docs/proposal-records.md, since {@code tarmac propose} would take hours. */
  private static void record(FastImport git, String branch, String tip, long time, boolean merged)
      throws IOException {
    git.commit(recordRef(branch), 1, time, merged ? "Merged" : "Approved");
    git.file(
        "proposal.json",
        """
        {"version":1,"branch":"%1$s","status":"%2$s","proposer":%3$s,\
        "text":{"commit_message":"Land %1$s"},\
        "approval":{"revision":"%4$s","time":"%5$s","reviewer":%3$s},"votes":[],"comments":[]%6$s}
        """
            .formatted(
                branch,
                merged ? "Merged" : "Approved",
                PERSON,
                tip,
                Instant.ofEpochSecond(time),
                merged ? ",\"merged_revision\":\"" + tip + "\"" : ""));
  }

  private static String recordRef(String branch) {
    return "refs/tarmac/proposals/main/" + branch;
  }

  private String features(int enabled) {
    var text = new StringBuilder();
    for (int line = 0; line < capacity * LINES_APART; line++) {
      text.append("feature ").append(line).append(line == enabled * LINES_APART ? " on\n" : "\n");
    }
    return text.toString();
  }

  private String git(String... arguments) throws IOException {
    return shell.git(path, arguments);
  }
}

package io.tarmac4j.merger.mirror;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.git.GitOutput;
import io.tarmac4j.forge.git.Repositories;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.treewalk.TreeWalk;

/**
 * Has {@code git merge-tree} merge two commits. No configuration names a merge driver or a filter,
 * so the attributes in a tree can choose among git's own drivers but run nothing.
 */
record GitMerge(Repository repository) {
  private static final String ATTRIBUTES = ".gitattributes";

  /** How git names a file that is in the way of a directory, or of a file of another type. */
  private static final Pattern MOVED_ASIDE = Pattern.compile("~[0-9a-f]{40}(_\\d+)?\\z");

  TreeMergeResult merge(ObjectId ours, ObjectId theirs) throws IOException {
    Path mirror = repository.getDirectory().toPath().toAbsolutePath();
    // If a crash leaves this directory behind, git gc removes it.
    Path scratch = Files.createDirectory(Repositories.aside(mirror.resolve("objects/scratch")));
    try {
      Path files = Files.createDirectory(scratch.resolve("files"));
      GitCommand git =
          GitCommand.in(files)
              .env("GIT_DIR", mirror.toString())
              .env("GIT_WORK_TREE", files.toString())
              .env("GIT_INDEX_FILE", scratch.resolve("index").toString());
      // Like git merge, merge-tree reads attributes from the work tree and nowhere else.
      byte[] attributes = attributeFiles(ours, theirs);
      if (attributes.length > 0) {
        git.input(attributes).text("update-index", "-z", "--index-info");
        git.text("checkout-index", "--all");
      }
      return read(
          git.run("merge-tree", "--write-tree", "--name-only", "-z", ours.name(), theirs.name()));
    } finally {
      Repositories.delete(scratch);
    }
  }

  /** Our attribute files as index entries, skipping directories that are equal on both sides. */
  private byte[] attributeFiles(ObjectId ours, ObjectId theirs) throws IOException {
    var entries = new ByteArrayOutputStream();
    try (var walk = new TreeWalk(repository)) {
      walk.addTree(repository.parseCommit(ours).getTree());
      walk.addTree(repository.parseCommit(theirs).getTree());
      while (walk.next()) {
        int type = walk.getRawMode(0) & FileMode.TYPE_MASK;
        if (type == FileMode.TYPE_TREE && !walk.idEqual(0, 1)) {
          walk.enterSubtree();
        } else if (type == FileMode.TYPE_FILE && walk.getNameString().equals(ATTRIBUTES)) {
          entries.writeBytes(("100644 " + walk.getObjectId(0).name() + "\t").getBytes(UTF_8));
          entries.writeBytes(walk.getRawPath());
          entries.write(0);
        }
      }
    }
    return entries.toByteArray();
  }

  /** The output is the tree, the conflicted paths, an empty field, and then messages. */
  private static TreeMergeResult read(GitOutput output) {
    List<String> fields = List.of(new String(output.bytes(), UTF_8).split("\0", -1));
    if (output.status() != 1 || !ObjectId.isId(fields.get(0))) {
      output.orThrow();
      return new TreeMergeResult(ObjectId.fromString(fields.get(0)), true, List.of());
    }
    // Git carries on without an object that it cannot read or write, and calls that a conflict.
    if (output.errors().lines().anyMatch(line -> line.startsWith("error:"))) {
      output.orThrow();
    }
    int end = fields.indexOf("");
    List<String> paths =
        fields.subList(1, end).stream()
            .map(path -> MOVED_ASIDE.matcher(path).replaceFirst(""))
            .distinct()
            .toList();
    return new TreeMergeResult(
        ObjectId.fromString(fields.get(0)),
        false,
        paths.isEmpty() ? mentioned(fields.subList(end + 1, fields.size())) : paths);
  }

  /** Some directory renames conflict in no file. A message is: count, paths, kind, text. */
  private static List<String> mentioned(List<String> fields) {
    var paths = new TreeSet<String>();
    int at = 0;
    while (at < fields.size() && fields.get(at).matches("\\d{1,6}")) {
      int kind = at + 1 + Integer.parseInt(fields.get(at));
      if (kind < fields.size() && fields.get(kind).startsWith("CONFLICT")) {
        paths.addAll(fields.subList(at + 1, kind));
      }
      at = kind + 2;
    }
    return List.copyOf(paths);
  }
}

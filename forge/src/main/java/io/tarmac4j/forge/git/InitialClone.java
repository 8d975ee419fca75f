package io.tarmac4j.forge.git;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.Comparator.comparing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

/**
 * Fills an empty repository by {@code git clone}. A fetch would take much longer: it walks the
 * whole history again after receiving it, and from a path it packs what a clone only copies.
 */
final class InitialClone {
  private static final String OBJECT = "objects/(\\w\\w/\\w{38}|pack/pack-\\w+\\.(pack|idx))";

  private InitialClone() {}

  /**
   * Clones a branch, or the default one if {@code ref} is a prefix, and returns its tip. A depth of
   * 0 means all history.
   */
  static Optional<ObjectId> ifEmpty(Repository local, RemoteGit git, String ref, int depth)
      throws IOException {
    Path directory = local.getDirectory().toPath().toAbsolutePath();
    String[] packs = directory.resolve("objects/pack").toFile().list();
    if ((packs != null && packs.length > 0) || local.getRefDatabase().hasRefs()) {
      return Optional.empty();
    }
    Path clone = Repositories.aside(directory.resolve("objects/clone"));
    try {
      var command =
          new ArrayList<>(
              List.of(
                  "clone",
                  "--progress",
                  "--bare",
                  "--template=",
                  "--no-tags",
                  "--no-hardlinks", // Damage to the cache must not reach the remote.
                  "--dissociate",
                  "--no-reject-shallow",
                  "--single-branch"));
      if (!ref.endsWith("/")) {
        command.add("--branch=" + ref.substring(Constants.R_HEADS.length()));
      }
      if (depth > 0) {
        command.addAll(List.of("--no-local", "--depth=" + depth));
      }
      // From a path, git copies files without reporting progress.
      var output =
          git.run(
              it -> git.url().isPath() ? it.maxSilence(Duration.ofHours(1)) : it,
              command,
              clone.toString());
      if (!output.ok()
          && ((git.url().isPath() && depth == 0)
              || output.errors().contains("not found in upstream"))) {
        return Optional.empty(); // A fetch may still work, or else gives the better error.
      }
      output.orThrow();
      var head = GitCommand.in(clone).env("GIT_DIR", ".").run("rev-parse", "--verify", "HEAD");
      if (!head.ok()) {
        return Optional.empty();
      }
      ObjectId id = RemoteGit.objectId(head.text());
      if (Files.exists(clone.resolve("shallow"))) {
        Files.move(clone.resolve("shallow"), directory.resolve("shallow"), ATOMIC_MOVE);
      }
      moveObjects(clone, directory);
      return Optional.of(id);
    } finally {
      Repositories.delete(clone);
    }
  }

  /** Indexes go last, since a pack is in use as soon as it has one. */
  private static void moveObjects(Path from, Path to) throws IOException {
    try (var files = Files.walk(from.resolve("objects"))) {
      Stream<Path> objects =
          files.map(from::relativize).filter(it -> it.toString().matches(OBJECT));
      for (Path file : objects.sorted(comparing(it -> it.toString().endsWith(".idx"))).toList()) {
        to.resolve(file).toFile().getParentFile().mkdir();
        Files.move(from.resolve(file), to.resolve(file), ATOMIC_MOVE);
      }
    }
  }
}

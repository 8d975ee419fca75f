package io.tarmac4j.forge.git;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

/** Reaches a repository on this machine, in process wherever git would do nothing more. */
final class PathLink implements Link {
  private final Repository local;
  private final Path directory;
  private final Duration patience;
  private final ProgramLink program;

  PathLink(Repository local, Path directory, Duration patience) {
    this.local = local;
    this.directory = directory;
    this.patience = patience;
    this.program = new ProgramLink(local, directory.toString(), patience);
  }

  /** The Git directory that git would take this path to mean, if it is an ordinary one. */
  static Optional<Path> gitDirectory(Path path) {
    for (String suffix : List.of("/.git", "", ".git/.git", ".git")) {
      Path candidate = Path.of(path + suffix);
      if (Files.isRegularFile(candidate.resolve("HEAD"))
          && Files.isDirectory(candidate.resolve("objects"))) {
        return Optional.of(candidate);
      }
    }
    return Optional.empty();
  }

  /** The remote's repository, which the caller must close. */
  static Repository open(Path directory) throws IOException {
    try (var remote = LocalRemote.at(directory)) {
      remote.repository().incrementOpen();
      return remote.repository();
    }
  }

  @Override
  public Map<String, ObjectId> list(Collection<String> names) throws IOException {
    try (var remote = LocalRemote.at(directory)) {
      return remote.list(names);
    }
  }

  @Override
  public Optional<String> head() throws IOException {
    try (var remote = open(directory)) {
      return Optional.ofNullable(remote.exactRef(Constants.HEAD))
          .filter(head -> head.isSymbolic() && head.getObjectId() != null)
          .map(head -> head.getLeaf().getName());
    }
  }

  @Override
  public Map<String, ObjectId> fetch(Collection<String> names) throws IOException {
    try (var remote = LocalRemote.at(directory)) {
      var refs = remote.list(names);
      var missing = NewObjects.missing(local, refs.values());
      // A first fetch of branches wants most of what there is; one of other refs wants little.
      if (!missing.isEmpty()
          && refs.keySet().stream().anyMatch(ref -> ref.startsWith(Constants.R_HEADS))
          && FirstCopy.copy(directory, local.getDirectory().toPath())) {
        missing = NewObjects.missing(local, missing);
      }
      if (!missing.isEmpty() && !copy(remote.repository(), missing)) {
        program.bring(missing);
      }
      return refs;
    }
  }

  @Override
  public void knock() throws IOException {
    if (!Files.isWritable(directory.resolve("objects"))) {
      throw new IOException(directory + ": permission denied");
    }
    program.knock();
  }

  private boolean copy(Repository remote, Collection<ObjectId> tips) throws IOException {
    try {
      return NewObjects.fetch(remote, local, tips);
    } catch (MissingObjectException e) {
      return false; // A shallow or partial repository: git knows what to do or say.
    }
  }

  @Override
  public Optional<Refusal> push(String ref, ObjectId expected, ObjectId commit) throws IOException {
    if (!PlainRepository.test(directory)) {
      return program.push(ref, expected, commit);
    }
    try (var remote = LocalRemote.at(directory)) {
      Repository there = remote.repository();
      if (!remote.list(List.of(ref)).getOrDefault(ref, ObjectId.zeroId()).equals(expected)) {
        return Optional.of(new Refusal("stale info", ""));
      }
      if (!local.equals(there)
          && !NewObjects.push(local, there, expected, commit, remote.tipsSeen())) {
        return program.push(ref, expected, commit);
      }
      return remote
          .move(ref, expected, commit, patience)
          .map(words -> new Refusal("failed to update ref", words));
    }
  }
}

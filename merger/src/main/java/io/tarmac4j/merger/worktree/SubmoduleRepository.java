package io.tarmac4j.merger.worktree;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.RemoteTag;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.merger.mirror.TrunkTags;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

/** The cached copy of a submodule's repository, with its refs as they were at the last fetch. */
final class SubmoduleRepository {
  /** Lines of "ID TARGET REF": the default branch, and then the tags in its history. */
  private static final String REFS = "tarmac-refs";

  private SubmoduleRepository() {}

  /** Fetches unless the commit is here already; empty if the remote does not have it either. */
  static Optional<Origin> obtain(Repository repository, Remote remote, ObjectId commit)
      throws IOException {
    Path file = repository.getDirectory().toPath().resolve(REFS);
    if (!repository.getObjectDatabase().has(commit) || !Files.exists(file)) {
      List<String> refs = fetch(repository, remote, commit);
      if (!repository.getObjectDatabase().has(commit)) {
        return Optional.empty();
      }
      Files.move(Files.write(Repositories.aside(file), refs), file, ATOMIC_MOVE);
    }
    List<String[]> lines = Files.readAllLines(file).stream().map(it -> it.split(" ", 3)).toList();
    if (lines.isEmpty() || lines.stream().anyMatch(line -> line.length < 3)) {
      throw new IOException(file + " is damaged");
    }
    var tags = new TreeMap<String, RemoteTag>();
    for (String[] line : lines.subList(1, lines.size())) {
      tags.put(line[2], new RemoteTag(ObjectId.fromString(line[0]), ObjectId.fromString(line[1])));
    }
    String[] head = lines.get(0);
    return Optional.of(new Origin(new Branch(remote, head[2]), ObjectId.fromString(head[0]), tags));
  }

  private static List<String> fetch(Repository repository, Remote remote, ObjectId commit)
      throws IOException {
    var tags = new TreeMap<String, RemoteTag>();
    var transport = new GitTransport(repository);
    var refs = transport.fetch(remote, List.of("refs/heads/", "refs/tags/"), tags);
    if (!repository.getObjectDatabase().has(commit)) {
      return List.of();
    }
    String branch = defaultBranch(transport, remote);
    ObjectId tip = refs.getOrDefault(branch, commit);
    Set<ObjectId> tagged =
        tags.values().stream().map(RemoteTag::target).collect(Collectors.toSet());
    var cloned = new HashSet<>(TrunkTags.reachable(repository, tip, tagged));
    cloned.addAll(TrunkTags.reachable(repository, commit, tagged));
    var lines = new ArrayList<>(List.of(tip.name() + " " + tip.name() + " " + branch));
    tags.values().removeIf(tag -> !cloned.contains(tag.target()));
    tags.forEach(
        (name, tag) -> lines.add(tag.id().name() + " " + tag.target().name() + " " + name));
    return lines;
  }

  private static String defaultBranch(GitTransport transport, Remote remote) {
    try {
      String ref = transport.defaultBranch(remote);
      if (ref.startsWith(Constants.R_HEADS) && Repository.isValidRefName(ref)) {
        return ref;
      }
    } catch (ForgeException e) {
      if (e.kind() != ForgeException.Kind.PERMANENT) {
        throw e;
      }
    }
    return "refs/heads/main"; // A submodule needs no default branch.
  }
}

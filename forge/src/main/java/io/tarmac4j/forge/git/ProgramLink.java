package io.tarmac4j.forge.git;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

/**
 * Reaches a remote by the git program: a path, whose hooks JGit would skip, or a {@code git://}
 * server, on which JGit would wait for ever.
 */
final class ProgramLink implements Link {
  private final Repository local;
  private final String url;
  private final Duration patience;
  private final GitCommand git;

  ProgramLink(Repository local, String url, Duration patience) {
    this.local = local;
    this.url = url;
    this.patience = patience;
    // Git drops these settings before it starts the remote's side, whose hooks therefore run.
    this.git =
        GitCommand.in(local.getDirectory().toPath())
            .asUser()
            .env("GIT_DIR", ".")
            .config("core.hooksPath", "/dev/null")
            .config("protocol.version", "2")
            .config("fetch.unpackLimit", "1");
  }

  @Override
  public Map<String, ObjectId> list(Collection<String> names) {
    var refs = new TreeMap<String, ObjectId>();
    for (String line : git.timeout(patience).text("ls-remote", "--", url).lines().toList()) {
      String ref = line.substring(line.indexOf('\t') + 1);
      if (Link.wanted(names, ref) && !ref.endsWith("^{}")) {
        refs.put(ref, ObjectId.fromString(line.substring(0, line.indexOf('\t'))));
      }
    }
    return refs;
  }

  @Override
  public Optional<String> head() {
    return git.timeout(patience)
        .text("ls-remote", "--symref", "--", url, "HEAD")
        .lines()
        .filter(line -> line.startsWith("ref: ") && line.endsWith("\tHEAD"))
        .map(line -> line.substring("ref: ".length(), line.indexOf('\t')))
        .findFirst();
  }

  @Override
  public Map<String, ObjectId> fetch(Collection<String> names) throws IOException {
    var refs = list(names);
    bring(NewObjects.missing(local, refs.values()));
    return refs;
  }

  /** Fetches by id, as one pack, so that a commit is never here before its files. */
  void bring(Collection<ObjectId> ids) {
    if (!ids.isEmpty()) {
      git.input(ids.stream().map(id -> id.name() + "\n").collect(joining()))
          .text(
              "fetch",
              "--quiet",
              "--stdin",
              "--no-tags",
              "--no-write-fetch-head",
              "--no-write-commit-graph",
              "--no-auto-maintenance",
              "--no-recurse-submodules",
              "--",
              url);
    }
  }

  @Override
  public Optional<Refusal> push(String ref, ObjectId expected, ObjectId commit) {
    // The lease only adds a condition: the caller has checked that this is a fast-forward.
    String lease = expected.equals(ObjectId.zeroId()) ? "" : expected.name();
    var output =
        git.timeout(patience.multipliedBy(10))
            .config("color.remote", "false")
            .run(
                "push",
                "--porcelain",
                "--no-follow-tags",
                "--no-signed",
                "--no-recurse-submodules",
                "--force-with-lease=" + ref + ":" + lease,
                "--",
                url,
                commit.name() + ":" + ref);
    for (String line : output.text().lines().toList()) {
      if (line.startsWith("!\t")) {
        String reason = line.substring(line.lastIndexOf('\t') + 1);
        return Optional.of(
            new Refusal(reason.replaceFirst("^\\[.*?] \\((.*)\\)$", "$1"), words(output)));
      }
    }
    output.orThrow();
    return Optional.empty();
  }

  @Override
  public void knock() {
    git.timeout(patience).text("push", "--dry-run", "--", url, ":refs/tarmac/nothing");
  }

  private static String words(GitOutput output) {
    List<String> words = new ArrayList<>();
    for (String line : output.errors().lines().toList()) {
      if (line.startsWith("remote: ")) {
        words.add(line.substring("remote: ".length()).stripTrailing());
      }
    }
    return String.join("\n", words);
  }
}

package io.tarmac4j.forge.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs every git command that talks to a remote, for every kind of URL, and reads its output. */
final class RemoteGit {
  private static final Logger LOG = LoggerFactory.getLogger("io.tarmac4j.http");
  private static final Pattern FETCH_HEAD_LINE =
      Pattern.compile("(\\w+)\t[^\t]*\t(|branch |tag |remote-tracking branch )'([^ ]+)' of ");
  private static final Pattern REJECTED_LINE =
      Pattern.compile("(?m)^!\t[^\t]*\t\\[.*?] \\((.*)\\)$");
  private static final Map<String, String> FETCH_HEAD_PREFIXES =
      Map.of(
          "", "",
          "branch ", "refs/heads/",
          "tag ", "refs/tags/",
          "remote-tracking branch ", "refs/remotes/");

  /** Why a push did not happen: git's short reason, and whatever the remote printed. */
  record Rejection(String reason, List<String> remoteLines) {}

  interface Call<T> {
    T on(RemoteGit git) throws IOException;
  }

  private final Path local;
  private final RemoteUrl url;
  private final Duration maxSilence;
  private final RemoteSettings settings;
  private @Nullable Path trace;

  RemoteGit(Path local, RemoteUrl url, Duration maxSilence, Map<String, String> environment) {
    this.local = local.toAbsolutePath();
    this.url = url;
    this.maxSilence = maxSilence;
    this.settings = new RemoteSettings(url, maxSilence, environment);
  }

  RemoteUrl url() {
    return url;
  }

  /** Makes a call in which listings and fetches ask for the tags too, and collects those. */
  <T> T listingTags(Map<String, RemoteTag> tags, Call<T> call) throws IOException {
    Path file = Files.createFile(Repositories.aside(local.resolve("objects/trace")));
    trace = file;
    try {
      T result = call.on(this);
      tags.putAll(RemoteTag.inTrace(Files.readString(file, ISO_8859_1)));
      return result;
    } finally {
      trace = null;
      Files.deleteIfExists(file);
    }
  }

  /** All the remote's refs, or all its branches: {@code ls-remote} can ask for nothing narrower. */
  Map<String, ObjectId> list(boolean branchesOnly) throws IOException {
    var refs = new TreeMap<String, ObjectId>();
    var command = List.of("ls-remote", branchesOnly && trace == null ? "--heads" : "--refs");
    for (String line : run(command).orThrow().text().lines().toList()) {
      int tab = line.indexOf('\t');
      refs.put(line.substring(tab + 1), objectId(line.substring(0, tab)));
    }
    return refs;
  }

  /** The commit that a tag names, directly or through an annotation. */
  Optional<ObjectId> taggedCommit(String ref) throws IOException {
    String listing = run(List.of("ls-remote", "--tags"), ref, ref + "^{}").orThrow().text();
    ObjectId commit = null;
    for (String line : listing.lines().toList()) {
      if (line.endsWith("\t" + ref) || line.endsWith("\t" + ref + "^{}")) {
        commit = objectId(line.substring(0, line.indexOf('\t')));
      }
    }
    return Optional.ofNullable(commit);
  }

  String defaultBranch() throws IOException {
    String listing = run(List.of("ls-remote", "--symref"), "HEAD").orThrow().text();
    var head = Pattern.compile("(?dm)^ref: ([^\t\n]*)\tHEAD$").matcher(listing);
    if (!head.find()) {
      throw new IOException(TransportErrors.NO_DEFAULT_BRANCH);
    }
    return head.group(1);
  }

  /** Fetches refs or object ids, and tells where the refs are; empty if one does not exist. */
  Map<String, ObjectId> fetch(Collection<String> wanted) throws IOException {
    var refs = new TreeMap<String, ObjectId>();
    Path scratch = scratchGitDirectory();
    try {
      var output =
          run(
              git ->
                  git.env("GIT_DIR", scratch.toString())
                      // One pack appears all at once, so a commit is never here before its files.
                      .config("fetch.unpackLimit", "1")
                      .input(String.join("\n", wanted) + "\n"),
              List.of(
                  "fetch",
                  "--progress",
                  "--stdin",
                  // With no ref to write, git lists the tags but fetches none.
                  trace == null ? "--no-tags" : "--refmap=",
                  "--no-prune",
                  "--update-shallow",
                  "--no-write-commit-graph",
                  "--no-auto-maintenance",
                  "--no-recurse-submodules"));
      if (!output.ok() && output.errors().contains("couldn't find remote ref")) {
        return refs;
      }
      output.orThrow();
      byte[] fetchHead = Files.readAllBytes(scratch.resolve("FETCH_HEAD"));
      for (var line = FETCH_HEAD_LINE.matcher(new String(fetchHead, UTF_8)); line.find(); ) {
        refs.put(FETCH_HEAD_PREFIXES.get(line.group(2)) + line.group(3), objectId(line.group(1)));
      }
      return refs;
    } finally {
      Repositories.delete(scratch);
    }
  }

  /** Fetches this many more commits beneath the shallow ones; with 0, all the rest. */
  GitOutput deepen(String ref, int commits) throws IOException {
    return run(
            git ->
                git.env("GIT_DIR", ".")
                    .config("fetch.unpackLimit", "1")
                    .maxSilence(maxSilence.multipliedBy(10)),
            List.of(
                "fetch",
                "--progress",
                commits == 0 ? "--unshallow" : "--deepen=" + commits,
                "--no-tags",
                "--no-prune",
                "--no-write-fetch-head",
                "--no-write-commit-graph",
                "--no-auto-maintenance",
                "--no-recurse-submodules"),
            ref)
        .orThrow();
  }

  /** Sets a ref to a commit if it is at {@code expected}; empty if that worked. */
  Optional<Rejection> push(String ref, @Nullable ObjectId expected, ObjectId commit)
      throws IOException {
    var output =
        run(
            // The remote's hooks may work for a long time without printing.
            git -> git.env("GIT_DIR", ".").maxSilence(maxSilence.multipliedBy(10)),
            List.of(
                "push",
                "--porcelain",
                "--no-follow-tags",
                "--no-signed",
                "--no-recurse-submodules",
                "--force-with-lease=" + ref + ":" + (expected == null ? "" : expected.name())),
            commit.name() + ":" + ref);
    var rejected = REJECTED_LINE.matcher(output.text());
    if (!rejected.find()) {
      output.orThrow();
      return Optional.empty();
    }
    var printed =
        output
            .errors()
            .lines()
            .filter(line -> line.startsWith("remote:"))
            .map(line -> line.replaceFirst("^remote: ?", "").stripTrailing());
    return Optional.of(new Rejection(rejected.group(1), printed.toList()));
  }

  /** Runs {@code git COMMAND -- URL OPERANDS}. */
  GitOutput run(List<String> command, String... operands) throws IOException {
    // A listing needs no repository, so it also works when ours is damaged.
    String directory = command.get(0).equals("ls-remote") ? "/dev/null" : ".";
    return run(git -> git.env("GIT_DIR", directory), command, operands);
  }

  /** The same with other settings; {@code GIT_DIR} is not set. */
  GitOutput run(UnaryOperator<GitCommand> adjust, List<String> command, String... operands)
      throws IOException {
    var arguments = new ArrayList<>(command);
    arguments.addAll(List.of("--", url.forGit()));
    arguments.addAll(List.of(operands));
    GitOutput output;
    do {
      LOG.debug("git {} {}", command.get(0), url);
      GitCommand git = adjust.apply(settings.gitIn(local));
      output = (trace == null ? git : git.env("GIT_TRACE_PACKET", trace.toString())).run(arguments);
    } while (!output.ok() && settings.adaptTo(output.errors()));
    return output;
  }

  static ObjectId objectId(String hex) throws IOException {
    if (!ObjectId.isId(hex)) {
      throw new IOException(hex.length() == 64 ? TransportErrors.SHA_256 : "bad object id " + hex);
    }
    return ObjectId.fromString(hex);
  }

  /**
   * A Git directory that shares the repository as a linked work tree does, but has its own {@code
   * FETCH_HEAD}, so that commands can run side by side. {@code git gc} removes any that a crash
   * left.
   */
  private Path scratchGitDirectory() throws IOException {
    Path scratch = Files.createDirectory(Repositories.aside(local.resolve("objects/scratch")));
    Files.writeString(scratch.resolve("HEAD"), "ref: refs/heads/none\n");
    Files.writeString(scratch.resolve("commondir"), "../..\n");
    return scratch;
  }
}

package io.tarmac4j.deploy.cli;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.git.GitOutput;
import io.tarmac4j.merger.gate.InTreeSettings;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The Git clone that a command is run in, if any. */
record LocalClone(Path directory) {
  static LocalClone current() {
    return new LocalClone(Path.of("").toAbsolutePath());
  }

  /** The URL of one of its remotes, with a relative path made absolute. */
  Optional<String> url(String remote) {
    return git("remote", "get-url", "--", remote)
        .map(GitOutput::text)
        .map(url -> url.matches("[^/]*:.*") ? url : root().resolve(url).normalize().toString());
  }

  /** The tarmac.conf of a branch as it was last fetched from the remote with this URL. */
  Optional<byte[]> inTreeFile(String url, String branch) {
    return git("remote").stream()
        .flatMap(remotes -> remotes.text().lines())
        .filter(remote -> url(remote).filter(it -> sameRepository(it, url)).isPresent())
        .flatMap(remote -> file("refs/remotes/" + remote + "/" + branch).stream())
        .findFirst();
  }

  /**
   * The login that a credential helper of this clone's own config gives for an HTTP URL. Git runs
   * in our cache, where it finds only the user's global helpers.
   */
  Map<String, String> login(String url) {
    if (!url.matches("https?://\\S+")
        || git("config", "--local", "--get-regexp", "^credential\\.").isEmpty()) {
      return Map.of();
    }
    return GitCommand.in(directory)
        .asUser(System.getenv())
        .input("url=" + url + "\n\n")
        .run("credential", "fill")
        .text()
        .lines()
        .map(line -> line.split("=", 2))
        .filter(pair -> pair.length == 2)
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1], (first, last) -> last));
  }

  /** Whether its branch of this name has the commit, and further ones. */
  boolean isAhead(String branch, String commit) {
    return git("rev-list", "-1", "--ancestry-path", commit + "..refs/heads/" + branch, "--")
        .filter(it -> !it.text().isEmpty())
        .isPresent();
  }

  /** The tarmac.conf at a ref. */
  Optional<byte[]> file(String ref) {
    return git("cat-file", "blob", ref + ":" + InTreeSettings.FILE).map(GitOutput::bytes);
  }

  static boolean sameRepository(String one, String other) {
    return bare(one).equals(bare(other));
  }

  private static String bare(String url) {
    return url.replaceFirst("^file://", "")
        .replaceFirst("^(https?://)[^/]*@", "$1")
        .replaceFirst("/*(\\.git)?/*$", "");
  }

  Path root() {
    return git("rev-parse", "--show-toplevel").map(it -> Path.of(it.text())).orElse(directory);
  }

  private Optional<GitOutput> git(String... arguments) {
    return Optional.of(GitCommand.in(directory).asUser(System.getenv()).run(arguments))
        .filter(GitOutput::ok);
  }
}

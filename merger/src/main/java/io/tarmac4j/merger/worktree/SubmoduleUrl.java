package io.tarmac4j.merger.worktree;

import io.tarmac4j.forge.Remote;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decides where a submodule may be fetched from. A proposal's author writes these URLs. */
public final class SubmoduleUrl {
  private static final Pattern ANONYMOUS = Pattern.compile("(https?|git)://\\w\\S*");
  private static final Pattern SSH =
      Pattern.compile(
          "ssh://(?:\\w[\\w.+-]*@)?(\\w[\\w.-]*(?::\\d+)?)/\\S+"
              + "|(?:\\w[\\w.+-]*@)?(\\w[\\w.-]*):(?![:-]|//)\\S+");

  /** Splits a URL into its root, which {@code ../} cannot leave, and its path. */
  private static final Pattern PARTS =
      Pattern.compile("(\\w+://[^/]*|[^/:]*:|)(.*)", Pattern.DOTALL);

  private SubmoduleUrl() {}

  /** The URL made absolute, as git does it: against the repository that names it. */
  static String resolve(String url, String parent) {
    Matcher parts = PARTS.matcher(parent.replaceFirst("^(https?://)[^/]*@", "$1"));
    if (!(url.startsWith("./") || url.startsWith("../")) || !parts.matches()) {
      return url;
    }
    String path = parts.group(2).replaceFirst("/+$", "");
    boolean rooted = path.startsWith("/");
    String rest = url;
    while (rest.startsWith("./") || rest.startsWith("../")) {
      if (rest.startsWith("../")) {
        path = path.substring(0, Math.max(0, path.lastIndexOf('/')));
      }
      rest = rest.substring(rest.indexOf('/') + 1);
    }
    return parts.group(1) + path + (path.isEmpty() && !rooted ? "" : "/") + rest;
  }

  /** How to reach an absolute URL, if that is allowed. The target's token is never part of it. */
  static Optional<Remote> remote(String url, Remote target) {
    if (ANONYMOUS.matcher(url).matches() || (isLocal(url) && isLocal(target.url()))) {
      return Optional.of(Remote.at(url));
    }
    return sshHost(url)
        .filter(host -> sshHost(target.url()).filter(host::equalsIgnoreCase).isPresent())
        .map(host -> new Remote(url, target.user(), null, target.sshKey()));
  }

  public static boolean isLocal(String url) {
    return url.startsWith("/") || url.startsWith("file:///");
  }

  private static Optional<String> sshHost(String url) {
    Matcher ssh = SSH.matcher(url);
    return ssh.matches() && !url.startsWith("file:")
        ? Optional.of(ssh.group(ssh.group(1) == null ? 2 : 1))
        : Optional.empty();
  }
}

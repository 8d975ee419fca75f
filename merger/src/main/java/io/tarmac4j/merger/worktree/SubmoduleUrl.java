package io.tarmac4j.merger.worktree;

import io.tarmac4j.forge.Remote;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decides where a submodule may be fetched from. A proposal's author writes these URLs. */
public final class SubmoduleUrl {
  private static final Pattern ANONYMOUS = Pattern.compile("(https?|git)://\\w\\S*");
  private static final Pattern WEB = Pattern.compile("(https?)://([^/]*@)?(\\w[^/@\\s]*)(/\\S*)");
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

  /**
   * How to reach an absolute URL, if that is allowed. Only one that trunk names gets a login, and
   * the target's own only on the target's host. SSH always logs in, so it needs trunk's word.
   */
  static Optional<Remote> remote(String url, Remote target, boolean namedByTrunk) {
    if (isLocal(url)) {
      return Optional.of(Remote.at(url)).filter(path -> isLocal(target.url()));
    } else if (!namedByTrunk) {
      return Optional.of(Remote.at(url)).filter(web -> ANONYMOUS.matcher(url).matches());
    }
    Matcher web = WEB.matcher(url);
    Matcher own = WEB.matcher(target.url());
    if (web.matches() && own.matches() && server(web).equalsIgnoreCase(server(own))) {
      String login = Objects.toString(own.group(2), "");
      String withLogin = web.group(1) + "://" + login + web.group(3) + web.group(4);
      return Optional.of(target.sibling(withLogin));
    }
    Optional<String> host = sshHost(url);
    if (host.isPresent()
        && sshHost(target.url()).filter(host.get()::equalsIgnoreCase).isPresent()) {
      return Optional.of(new Remote(url, target.user(), null, target.sshKey()));
    }
    return host.isPresent() || ANONYMOUS.matcher(url).matches()
        ? Optional.of(new Remote(url, null, null, null))
        : Optional.empty();
  }

  private static String server(Matcher web) {
    return (web.group(1) + "://" + web.group(3))
        .replaceFirst("^(http:.*):80$|^(https:.*):443$", "$1$2");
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

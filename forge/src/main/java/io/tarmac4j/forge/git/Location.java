package io.tarmac4j.forge.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.model.config.Secret;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jgit.transport.URIish;
import org.jspecify.annotations.Nullable;

/** A remote's URL taken apart, with any login that it holds kept away from JGit and messages. */
final class Location {
  private static final Pattern WEB_LOGIN = Pattern.compile("https?://([^/:]*)(?::([^/]*))?@.*");
  private static final Pattern NETWORK = Pattern.compile("(?:git|https?|ssh)://.+|[^/]+:(?!//).+");

  private final Remote remote;
  private final @Nullable String user;
  private final @Nullable String password;

  Location(Remote remote) {
    this.remote = remote;
    Matcher login = WEB_LOGIN.matcher(remote.url());
    boolean inUrl = login.matches();
    Secret token = remote.token();
    if (token != null) {
      user = remote.user() == null && inUrl ? decode(login.group(1)) : remote.user();
      password = token.reveal();
    } else {
      user = inUrl ? decode(login.group(1)) : remote.user();
      password = inUrl ? decode(Objects.requireNonNullElse(login.group(2), "")) : null;
    }
  }

  Remote remote() {
    return remote;
  }

  /** The directory, if the remote is on this machine. */
  Optional<Path> path() {
    String url = remote.url();
    if (url.startsWith("file://")) {
      return Optional.of(Path.of(decode(url.replaceFirst("^file://[^/]*", ""))));
    }
    return url.matches("[^/]*:.*") ? Optional.empty() : Optional.of(Path.of(url).toAbsolutePath());
  }

  /** The URL of a remote that is not on this machine. */
  URIish uri() {
    try {
      if (!NETWORK.matcher(remote.url()).matches()) {
        throw new URISyntaxException("", "unknown scheme");
      }
      var uri = new URIish(remote.toString());
      boolean ssh = uri.getScheme() == null || uri.getScheme().equals("ssh");
      return ssh && uri.getUser() == null && user != null ? uri.setUser(user) : uri;
    } catch (URISyntaxException e) {
      throw new ForgeException(ForgeException.Kind.PERMANENT, this + " is not a Git URL");
    }
  }

  /** The value for HTTP basic authentication. Hosts that go by the token take any user name. */
  Optional<String> login() {
    return Optional.ofNullable(password)
        .map(secret -> Objects.requireNonNullElse(user, "git") + ":" + secret)
        .map(pair -> Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
  }

  /** A server may echo what it was sent. */
  String scrub(String text) {
    return Stream.concat(login().stream(), Stream.ofNullable(password))
        .filter(secret -> !secret.isEmpty())
        .reduce(text, (scrubbed, secret) -> scrubbed.replace(secret, Secret.MASK));
  }

  @Override
  public String toString() {
    return remote.toString().replaceFirst("^(\\w+://[^/:]*):[^/]*@", "$1@");
  }

  private static String decode(String text) {
    return URLDecoder.decode(
        text.replace("+", "%2B").replaceAll("%(?![0-9a-fA-F]{2})", "%25"), UTF_8);
  }
}

package io.tarmac4j.forge.git;

import static io.tarmac4j.forge.ForgeException.permanent;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.ExpiringToken;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.model.config.Secret;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A remote's URL taken apart, with any login that it holds kept out of command lines and messages.
 */
final class RemoteUrl {
  private static final Pattern WEB_LOGIN = Pattern.compile("https?://([^/:]*)(?::([^/]*))?@.*");
  private static final Pattern NETWORK =
      Pattern.compile("(?:git|https?|ssh)://.+|[^/:]+:(?!//|:).+|[^/]*\\[[^/]+]:.+");

  private final Remote remote;
  private final @Nullable String user;
  private final @Nullable String password;

  RemoteUrl(Remote remote) {
    this.remote = remote;
    Matcher login = WEB_LOGIN.matcher(remote.url());
    boolean inUrl = login.matches();
    ExpiringToken expiring = remote.expiring();
    Secret token = expiring == null ? remote.token() : expiring.get();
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

  /** After a refusal, drops a token that may have expired, and returns whether there was one. */
  boolean discardToken() {
    ExpiringToken expiring = remote.expiring();
    if (expiring == null || password == null) {
      return false;
    }
    expiring.discard(new Secret(password));
    return true;
  }

  boolean isPath() {
    return remote.url().startsWith("file://") || !remote.url().matches("[^/]*:.*");
  }

  boolean isHttp() {
    return remote.url().matches("https?://.*");
  }

  boolean isSsh() {
    return !isPath() && !isHttp() && !remote.url().startsWith("git://");
  }

  /** The URL for git's command line: an absolute path, or a URL with no password in it. */
  String forGit() {
    String url = toString();
    if (url.startsWith("file://")) {
      return decode(url.replaceFirst("^file://[^/]*", ""));
    } else if (isPath()) {
      return Path.of(url).toAbsolutePath().toString();
    } else if (!NETWORK.matcher(url).matches()) {
      throw permanent(url + " is not a Git URL");
    } else if (isSsh() && user != null && !url.matches("(ssh://[^/]*|[^/:]*)@.*")) {
      return url.startsWith("ssh://") ? "ssh://" + user + "@" + url.substring(6) : user + "@" + url;
    }
    return url;
  }

  /** The value for HTTP basic authentication. A host that checks only the token takes any user. */
  Optional<String> login() {
    return Optional.ofNullable(password)
        .map(secret -> Objects.requireNonNullElse(user, "git") + ":" + secret)
        .map(pair -> Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
  }

  /** The user in a URL that has no password. It may be a token, or a name for a helper. */
  Optional<String> userAlone() {
    return Optional.ofNullable(user).filter(it -> "".equals(password));
  }

  /** Masks the login in text from the server, which may echo what it was sent. */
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

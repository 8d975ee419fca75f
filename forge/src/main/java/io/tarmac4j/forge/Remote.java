package io.tarmac4j.forge;

import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.config.Target;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A Git repository, and how to log in to it.
 *
 * @param url a path, or a file, git, http, https or ssh URL
 * @param user the name to log in with
 * @param token the password for HTTP(S); it goes to this URL and no other
 * @param sshKey the private key for SSH; by default the user's own
 * @param expiring gives the password in place of {@code token}
 * @param anonymous whether HTTP(S) goes without the user's Git configuration and stored logins
 */
public record Remote(
    String url,
    @Nullable String user,
    @Nullable Secret token,
    @Nullable Path sshKey,
    @Nullable ExpiringToken expiring,
    boolean anonymous) {
  /** A trusted repository, for which git may also use the user's credential helpers. */
  public Remote(String url, @Nullable String user, @Nullable Secret token, @Nullable Path sshKey) {
    this(url, user, token, sshKey, null, false);
  }

  /** A trusted repository over HTTP(S), whose token may be replaced between two calls of git. */
  public Remote(String url, String user, ExpiringToken expiring) {
    this(url, user, null, null, expiring, false);
  }

  /** A repository that gets no login over HTTP(S), such as one whose URL a proposal wrote. */
  public static Remote at(String url) {
    return new Remote(url, null, null, null, null, true);
  }

  /** The target's own repository, with the login that its keys give. */
  public static Remote of(Target target, String url) {
    return new Remote(
        url,
        target.find(Keys.GIT_USER).orElse(null),
        target.find(Keys.GIT_TOKEN).orElse(null),
        target.find(Keys.SSH_KEY).orElse(null));
  }

  /** Another repository on the same web server, with the same login. */
  public Remote sibling(String otherUrl) {
    return new Remote(otherUrl, user, token, null, expiring, false);
  }

  /** The URL without any login in it. */
  @Override
  public String toString() {
    return url.replaceFirst("^(https?://)[^/]*@", "$1");
  }
}

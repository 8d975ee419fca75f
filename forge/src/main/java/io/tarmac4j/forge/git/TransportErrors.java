package io.tarmac4j.forge.git;

import static io.tarmac4j.forge.ForgeException.Kind.CREDENTIALS;
import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static io.tarmac4j.forge.ForgeException.Kind.TRANSIENT;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.model.ErrorMessages;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Says what a transport's fault means and what to mend. What is not recognised is an outage, and so
 * is a missing path: a guess must never make anyone give up on a proposal.
 */
final class TransportErrors {
  static final String NO_DEFAULT_BRANCH = "its default branch (HEAD) does not exist";
  static final String SHA_256 = "SHA-256 repositories are not supported";

  private static final int MOST_WORDS = 4000;

  private record Sign(Pattern words, ForgeException.Kind kind, String advice) {
    Sign(String words, ForgeException.Kind kind, String advice) {
      this(Pattern.compile(words), kind, advice);
    }
  }

  private static final List<Sign> SIGNS =
      List.of(
          new Sign(
              Pattern.quote(NO_DEFAULT_BRANCH),
              PERMANENT,
              "Name the branch at the end of the section's name, as in [FORGE:NAME:main]."),
          new Sign(SHA_256, PERMANENT, ""),
          new Sign(
              "Server key did not validate",
              CREDENTIALS,
              "The host's key is not in ~/.ssh/known_hosts, or differs from the one there."
                  + " Connect once with ssh and check its fingerprint."),
          new Sign(
              "Cannot log in at|No more authentication methods|cannot read ssh_key",
              CREDENTIALS,
              "Check ssh_key and the user name. A key with a passphrase must be in ssh-agent."),
          new Sign(
              "PKIX path|No subject alternative|No name matching|cannot use GIT_SSL_CAINFO",
              CREDENTIALS,
              "The server's certificate must name the host and come from an authority in Java's"
                  + " trust store, or in the file that GIT_SSL_CAINFO names."),
          new Sign(
              "(?i)authentication is required|not authorized|authentication not supported"
                  + "|-pack not permitted",
              CREDENTIALS,
              "Check git_user and git_token. They are not sent on after a redirect, so url must be"
                  + " the repository's own."),
          new Sign(
              "(?i)-pack not found|repository .*not found|not exported|not appear to be a git repo",
              CREDENTIALS,
              "There is no such repository, or this login may not use it."),
          new Sign("(?i)permission denied|dubious ownership", CREDENTIALS, ""));

  /** Git's reasons for a push that met a lock, a full disk or a broken connection. */
  private static final Pattern NOT_A_VERDICT =
      Pattern.compile(
          "failed to (update ref|lock|report)|cannot lock ref|unpack|stale info"
              + "|unable to migrate|missing necessary objects|reference already exists"
              + "|incorrect old value");

  private TransportErrors() {}

  /** As in "Cannot fetch from URL: why". */
  static ForgeException of(String verb, Location location, Exception fault) {
    String said = location.scrub(ErrorMessages.describe(fault));
    String why = shorten(said.replace(location + ": ", "").replaceAll("\\s*\\n\\s*", " "));
    if (location.path().isPresent() && why.contains("does not appear to be a git repository")) {
      return new ForgeException(
          TRANSIENT, "Cannot " + verb + " " + location + ": there is no Git repository there.");
    }
    String message =
        "Cannot " + verb + " " + location + ": " + why.replaceFirst("[.\\s]+$", "") + ".";
    // A stack trace would show the fault itself, so it stays only if nothing had to be masked.
    Exception cause = said.equals(ErrorMessages.describe(fault)) ? fault : null;
    for (Sign sign : SIGNS) {
      if (sign.words().matcher(said).find()) {
        return withDetail(sign.kind(), (message + " " + sign.advice()).strip(), cause);
      }
    }
    return withDetail(TRANSIENT, message, cause);
  }

  /** The remote's verdict on a push, or a passing fault if it never came to one. */
  static PushResult declined(Link.Refusal refusal, Location location) {
    String words = shorten(location.scrub(refusal.words()).strip());
    String reason = location.scrub(refusal.reason());
    if (NOT_A_VERDICT.matcher(reason).find()) {
      throw new ForgeException(
          TRANSIENT,
          "Cannot push to " + location + ": " + reason + (words.isEmpty() ? "" : ": " + words));
    }
    return new PushResult.Declined(words.isEmpty() ? reason : words);
  }

  /** Suppressed rather than a cause, so that it shows in a stack trace but is not said twice. */
  private static ForgeException withDetail(
      ForgeException.Kind kind, String message, @Nullable Exception detail) {
    var exception = new ForgeException(kind, message);
    if (detail != null) {
      exception.addSuppressed(detail);
    }
    return exception;
  }

  private static String shorten(String text) {
    return text.length() <= MOST_WORDS
        ? text
        : text.substring(0, MOST_WORDS / 2)
            + " [...] "
            + text.substring(text.length() - MOST_WORDS / 2);
  }
}

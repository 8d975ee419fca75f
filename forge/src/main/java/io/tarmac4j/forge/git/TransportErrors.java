package io.tarmac4j.forge.git;

import static io.tarmac4j.forge.ForgeException.Kind.CREDENTIALS;
import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static io.tarmac4j.forge.ForgeException.Kind.TRANSIENT;
import static io.tarmac4j.forge.ForgeException.temporary;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.model.ErrorMessages;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns git's errors into a kind of failure and advice. An unknown error counts as an outage, and
 * so does a missing path, so that a wrong guess never rejects a proposal.
 */
final class TransportErrors {
  static final String NO_DEFAULT_BRANCH = "its default branch (HEAD) does not exist";
  static final String SHA_256 = "SHA-256 repositories are not supported";

  private static final int MAX_LENGTH = 4000;
  private static final Pattern CERTIFICATE =
      Pattern.compile(
          "(?i)certificate (verif|problem|subject|file)|SSL: |SSL CA cert|CAfile|trust anchors"
              + "|server verification failed|certificates of Java");

  private static final Pattern NO_PROMPT = Pattern.compile("could not read (Username|Password)");
  private static final String TOKEN_NOT_ACCEPTED =
      "the server did not accept the login. Check git_token or forge_token, and git_user if the"
          + " host needs it. They are not sent on after a redirect, so the URL must be the"
          + " repository's own.";

  /** Lines that say nothing: empty, a row of symbols, or a label alone, as Gitea sends first. */
  private static final Pattern FILLER =
      Pattern.compile("(?i)[^\\p{L}\\p{N}]*(\\p{L}+:)?[^\\p{L}\\p{N}]*");

  private record Rule(Pattern pattern, ForgeException.Kind kind, String advice) {
    Rule(String regex, ForgeException.Kind kind, String advice) {
      this(Pattern.compile(regex), kind, advice);
    }
  }

  private static final List<Rule> RULES =
      List.of(
          new Rule(
              Pattern.quote(NO_DEFAULT_BRANCH),
              PERMANENT,
              "Name the branch at the end of the section's name, as in [FORGE:NAME:main]."),
          new Rule(SHA_256, PERMANENT, ""),
          new Rule("mismatched algorithms", PERMANENT, SHA_256 + "."),
          new Rule(
              "Host key verification failed",
              CREDENTIALS,
              "The host's key is not in ~/.ssh/known_hosts, or differs from the one there."
                  + " Connect once with ssh and check its fingerprint."),
          new Rule(
              "Permission denied \\(|Too many authentication failures|cannot read ssh_key",
              CREDENTIALS,
              "Check ssh_key and the user name. A key with a passphrase must be in ssh-agent."),
          new Rule(
              CERTIFICATE,
              CREDENTIALS,
              "The server's certificate must name the host and come from an authority that the"
                  + " system or Java trusts, or from one in the file that GIT_SSL_CAINFO names."),
          new Rule(
              "could not read (Username|Password)|Authentication failed|returned error: 40[13]",
              CREDENTIALS,
              "The login is missing or was refused. Set git_token, and git_user if the host needs"
                  + " it. They are not sent on after a redirect, so url must be the repository's own."),
          new Rule(
              "(?i)repository .*not found|not exported|not appear to be a git repo",
              CREDENTIALS,
              "There is no such repository, or this login may not use it."),
          new Rule("(?i)permission denied|dubious ownership", CREDENTIALS, ""));

  /** Git's reasons for a push that met a lock, a full disk or a broken connection. */
  private static final Pattern TEMPORARY_REJECTION =
      Pattern.compile(
          "failed to (update ref|lock|report)|cannot lock ref|unpack"
              + "|unable to migrate|missing necessary objects|reference already exists"
              + "|incorrect old value");

  private TransportErrors() {}

  static boolean isAboutLogin(String errors) {
    return NO_PROMPT.matcher(errors).find();
  }

  /** As in "Cannot fetch from URL: why". */
  static ForgeException of(String verb, RemoteUrl url, Exception fault) {
    String said = url.scrub(ErrorMessages.describe(fault));
    String why =
        shorten(
            said.replaceAll("git \\S+ failed with status \\d+: |(?m)(?<=^|: )fatal: ", "")
                .replaceAll("unable to access '[^']*': |Please make sure you have[^.]*\\.", "")
                .replaceAll("\\s*\\n\\s*", " "));
    if (url.isPath() && why.contains("does not appear to be a git repository")) {
      return temporary("Cannot " + verb + " " + url + ": there is no Git repository there.");
    }
    // After a refused token, git's only complaint is that it could not ask for another login.
    if (url.login().isPresent() && NO_PROMPT.matcher(said).find()) {
      return new ForgeException(
          CREDENTIALS, "Cannot " + verb + " " + url + ": " + TOKEN_NOT_ACCEPTED);
    }
    String message = "Cannot " + verb + " " + url + ": " + why.replaceFirst("[.\\s]+$", "") + ".";
    if (url.login().isPresent() && said.contains("returned error: 403")) {
      return new ForgeException(
          CREDENTIALS,
          message
              + " The account of git_token or forge_token may not do this: check its role and the token's scopes.");
    }
    // A stack trace would show the exception unmasked, so it is kept only if it holds no secret.
    Exception cause = said.equals(ErrorMessages.describe(fault)) ? fault : null;
    for (Rule rule : RULES) {
      if (rule.pattern().matcher(said).find()) {
        return withDetail(rule.kind(), (message + " " + rule.advice()).strip(), cause);
      }
    }
    return withDetail(TRANSIENT, message, cause);
  }

  static boolean isAboutCertificate(String errors) {
    return CERTIFICATE.matcher(errors).find();
  }

  /** The remote's refusal of a push; throws a temporary error if it only could not carry it out. */
  static PushResult declined(RemoteGit.Rejection rejection, RemoteUrl url) {
    var lines = rejection.remoteLines().stream().dropWhile(FILLER.asMatchPredicate()).toList();
    String words = shorten(url.scrub(String.join("\n", lines)).strip());
    String reason = url.scrub(rejection.reason());
    if (TEMPORARY_REJECTION.matcher(reason).find()) {
      throw temporary(
          "Cannot push to " + url + ": " + reason + (words.isEmpty() ? "" : ": " + words));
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
    return text.length() <= MAX_LENGTH
        ? text
        : text.substring(0, MAX_LENGTH / 2)
            + " [...] "
            + text.substring(text.length() - MAX_LENGTH / 2);
  }
}

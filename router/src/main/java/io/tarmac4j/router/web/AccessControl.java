package io.tarmac4j.router.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.Sha256;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.router.queue.view.Audience;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Who may read and write, by {@code http_token} and {@code http_private}. */
final class AccessControl {
  private final Optional<Secret> token;
  private final boolean isPrivate;

  AccessControl(Config config) {
    this.token = config.find(Keys.HTTP_TOKEN);
    this.isPrivate = config.get(Keys.HTTP_PRIVATE);
  }

  /** Lets a reader through, who sees private proposals only with the token. */
  WebResponse reading(WebRequest call, Function<Audience, WebResponse> read) {
    if (hasBearer(call) || hasBasic(call)) {
      return read.apply(Audience.TRUSTED);
    }
    // A wrong token is an error, so that a script does not mistake the public view for everything.
    boolean wrong = credentials(call, "Bearer ").isPresent();
    return isPrivate || wrong ? challenge() : read.apply(Audience.PUBLIC);
  }

  /** Only a bearer token will do: a browser sends its Basic login with any other site's form. */
  WebResponse writing(WebRequest call, Supplier<WebResponse> write) {
    if (hasBearer(call)) {
      return write.get();
    }
    String why =
        token.isEmpty()
            ? "no http_token is set, so nothing can be asked over HTTP"
            : "send the http_token as Authorization: Bearer TOKEN";
    return WebResponse.refusal(401, why).with("WWW-Authenticate", "Bearer");
  }

  /**
   * Lets through a form of the dashboard's own. Another site can make a browser send its login, but
   * cannot read the key from a page.
   */
  WebResponse submitting(WebRequest call, Supplier<WebResponse> write) {
    if (!hasBasic(call) && !hasBearer(call)) {
      return challenge();
    }
    boolean ownSite = Set.of("", "same-origin").contains(call.header("Sec-Fetch-Site"));
    return ownSite
            && MessageDigest.isEqual(call.field("key").getBytes(UTF_8), formKey().getBytes(UTF_8))
        ? write.get()
        : WebResponse.refusal(
            403, "this form is not the dashboard's own, or is out of date; reload the page");
  }

  /** Derived from the token, so that every router accepts it, also after a restart. */
  String formKey() {
    return token.map(secret -> Sha256.of(List.of("dashboard form", secret.reveal()))).orElse("");
  }

  /** The name with which a browser logged in, if it is a plain one. */
  String user(WebRequest call) {
    return basicLogin(call)
        .map(login -> login.substring(0, Math.max(0, login.indexOf(':'))))
        .filter(name -> name.matches("[\\p{L}\\p{N}._@-]{1,40}"))
        .filter(name -> token.filter(secret -> name.contains(secret.reveal())).isEmpty())
        .orElse("dashboard");
  }

  /** Makes a browser ask for the token. */
  WebResponse challenge() {
    return WebResponse.refusal(
            401, "give the http_token, as a bearer token or as any user's password")
        .with("WWW-Authenticate", "Basic realm=\"Tarmac\", charset=\"UTF-8\"");
  }

  private boolean hasBearer(WebRequest call) {
    return hasBearer(call, token);
  }

  static boolean hasBearer(WebRequest call, Optional<Secret> token) {
    return credentials(call, "Bearer ").filter(given -> isToken(given, token)).isPresent();
  }

  private boolean hasBasic(WebRequest call) {
    return basicLogin(call)
        .filter(login -> isToken(login.substring(login.indexOf(':') + 1), token))
        .isPresent();
  }

  private static Optional<String> basicLogin(WebRequest call) {
    try {
      return credentials(call, "Basic ")
          .map(encoded -> new String(Base64.getDecoder().decode(encoded), UTF_8));
    } catch (IllegalArgumentException notBase64) {
      return Optional.empty();
    }
  }

  private static Optional<String> credentials(WebRequest call, String scheme) {
    String header = call.header("Authorization");
    return header.regionMatches(true, 0, scheme, 0, scheme.length())
        ? Optional.of(header.substring(scheme.length()).strip())
        : Optional.empty();
  }

  private static boolean isToken(String given, Optional<Secret> token) {
    return token.isPresent()
        && MessageDigest.isEqual(given.getBytes(UTF_8), token.get().reveal().getBytes(UTF_8));
  }
}

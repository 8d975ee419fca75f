package io.tarmac4j.forge.launchpad.api;

import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static io.tarmac4j.forge.launchpad.api.Operation.encode;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.ForgeException;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.time.Duration;

/**
 * Launchpad's OAuth exchange, for {@code tarmac authenticate}.
 *
 * <pre>{@code
 * var authorization = Authorization.begin(webRoot);
 * out.println("Open " + authorization.address());
 * authorization.awaitGrant(file);
 * }</pre>
 */
public final class Authorization {
  public static final String STAGING_WEB = "https://staging.launchpad.net/";
  public static final String STAGING_API = "https://api.staging.launchpad.net/devel/";

  private static final String CONSUMER = "Tarmac4J";
  private static final Duration POLL = Duration.ofSeconds(1);
  private static final Duration LIFE_OF_A_REQUEST = Duration.ofHours(2);

  private final URI web;
  private final Credentials asked;

  private Authorization(URI web, Credentials asked) {
    this.web = web;
    this.asked = asked;
  }

  /** Asks the Launchpad at this web root for a token that a person can then grant. */
  public static Authorization begin(String webRoot) {
    URI web = URI.create(webRoot.endsWith("/") ? webRoot : webRoot + "/");
    Request request = request(web, "+request-token", "", "");
    return new Authorization(web, token(request, Backoff.USUAL.send(request)));
  }

  /** The page to open, in a browser that is logged in as the bot's account. */
  public String address() {
    return web
        + "+authorize-token?oauth_token="
        + encode(asked.token())
        + "&allow_permission=WRITE_PUBLIC&allow_permission=WRITE_PRIVATE";
  }

  /**
   * Waits until that page is answered, and then replaces {@code file}, with mode 0600.
   *
   * @throws ForgeException if access is refused, or not granted in two hours; the file is untouched
   */
  public void awaitGrant(Path file) throws IOException {
    Request request = request(web, "+access-token", asked.token(), asked.secret());
    long deadline = System.nanoTime() + LIFE_OF_A_REQUEST.toNanos();
    Response response = Backoff.USUAL.send(request);
    while (isUnanswered(response) && System.nanoTime() - deadline < 0) {
      Backoff.sleep(POLL);
      response = Backoff.USUAL.send(request);
    }
    if (isUnanswered(response) || response.status() == 403) {
      throw new ForgeException(
          PERMANENT, "Access to Launchpad was refused, or not granted in time");
    }
    token(request, response).write(file);
  }

  private static boolean isUnanswered(Response response) {
    return response.status() == 401 && response.body().contains("not yet been reviewed");
  }

  private static Request request(URI web, String page, String token, String secret) {
    String form =
        "oauth_consumer_key="
            + CONSUMER
            + "&oauth_signature_method=PLAINTEXT&oauth_signature="
            + encode("&" + secret)
            + (token.isEmpty() ? "" : "&oauth_token=" + encode(token));
    // launchpadlib names a referrer too, for the site's guard against forged forms.
    return Request.post(web.resolve(page), "", form).with("Referer", web.toString());
  }

  private static Credentials token(Request request, Response response) {
    if (!response.isOk()) {
      throw new ForgeException(
          PERMANENT, "Launchpad answered " + request + " with " + response.summary());
    }
    return new Credentials(
        CONSUMER,
        "",
        field(request, response, "oauth_token"),
        field(request, response, "oauth_token_secret"));
  }

  private static String field(Request request, Response response, String name) {
    for (String pair : response.body().strip().split("&", -1)) {
      if (pair.startsWith(name + "=")) {
        return URLDecoder.decode(pair.substring(name.length() + 1), UTF_8);
      }
    }
    throw new ForgeException(
        PERMANENT,
        "The answer to "
            + request
            + " holds no token: is launchpad_web the root of Launchpad's site?");
  }
}

package io.tarmac4j.forge.launchpad.api;

import static io.tarmac4j.forge.ForgeException.permanent;
import static io.tarmac4j.forge.launchpad.api.Operation.encode;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.rest.RestApi;
import io.tarmac4j.forge.rest.RestClient;
import io.tarmac4j.forge.rest.RestRequest;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.forge.rest.RetrySchedule;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;

/** Launchpad's OAuth exchange, for {@code tarmac authenticate}. */
public final class OAuthLogin {
  private static final String STAGING_WEB = "https://staging.launchpad.net/";
  private static final String STAGING_API = "https://api.staging.launchpad.net/devel/";
  private static final String CONSUMER = "Tarmac4J";
  private static final Duration POLL = Duration.ofSeconds(1);
  private static final Duration LIFE_OF_A_REQUEST = Duration.ofHours(2);

  private final RestClient site;
  private final URI web;
  private final Credentials requestToken;

  /** Asks the Launchpad at this web root for a token that a person can then grant. */
  public OAuthLogin(String webRoot) {
    var api = new RestApi("Launchpad", URI.create(webRoot), "launchpad_web", "X-Lazr-OopsId");
    this.site = new RestClient(api, request -> request, RetrySchedule.DEFAULT);
    this.web = api.root();
    this.requestToken = token(site.send(request("+request-token", "", "")));
  }

  /** Runs the whole exchange, and prints what the person must do. */
  public static void run(Config config, Path file, boolean staging, Consumer<String> print)
      throws IOException {
    var login = new OAuthLogin(staging ? STAGING_WEB : config.get(Keys.LAUNCHPAD_WEB).toString());
    print.accept(
        "Open this page in a browser that is logged in as the bot's account, and grant access:");
    print.accept("\n  " + login.address() + "\n\nWaiting...");
    login.awaitGrant(file);
    print.accept("Wrote " + file);
    if (staging) {
      print.accept("To use it, set launchpad_api = " + STAGING_API);
    }
  }

  /** The page to open, in a browser that is logged in as the bot's account. */
  public String address() {
    return web
        + "+authorize-token?oauth_token="
        + encode(requestToken.token())
        + "&allow_permission=WRITE_PUBLIC&allow_permission=WRITE_PRIVATE";
  }

  /**
   * Waits until that page is answered, and then replaces {@code file}, with mode 0600.
   *
   * @throws ForgeException if access is refused, or not granted in two hours; the file is untouched
   */
  public void awaitGrant(Path file) throws IOException {
    RestRequest request = request("+access-token", requestToken.token(), requestToken.secret());
    long deadline = System.nanoTime() + LIFE_OF_A_REQUEST.toNanos();
    RestResponse response = site.send(request);
    while (isUnanswered(response) && System.nanoTime() - deadline < 0) {
      RetrySchedule.sleep(POLL);
      response = site.send(request);
    }
    if (isUnanswered(response) || response.status() == 403) {
      throw permanent("Access to Launchpad was refused, or not granted in time");
    }
    token(response).write(file);
  }

  private static boolean isUnanswered(RestResponse response) {
    return response.status() == 401 && response.body().contains("not yet been reviewed");
  }

  private RestRequest request(String page, String token, String secret) {
    String form =
        "oauth_consumer_key="
            + CONSUMER
            + "&oauth_signature_method=PLAINTEXT&oauth_signature="
            + encode("&" + secret)
            + (token.isEmpty() ? "" : "&oauth_token=" + encode(token));
    // The site's CSRF check needs a Referer.
    return RestRequest.form(web.resolve(page), "", form).with("Referer", web.toString());
  }

  private Credentials token(RestResponse response) {
    if (!response.isOk()) {
      throw permanent(
          "Launchpad answered " + response.request() + " with " + site.describe(response));
    }
    return new Credentials(
        CONSUMER, "", field(response, "oauth_token"), field(response, "oauth_token_secret"));
  }

  private static String field(RestResponse response, String name) {
    for (String pair : response.body().strip().split("&", -1)) {
      if (pair.startsWith(name + "=")) {
        return URLDecoder.decode(pair.substring(name.length() + 1), UTF_8);
      }
    }
    throw permanent(
        "The answer to %s holds no token: is launchpad_web the root of Launchpad's site?"
            .formatted(response.request()));
  }
}

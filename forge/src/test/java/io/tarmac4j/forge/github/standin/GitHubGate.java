package io.tarmac4j.forge.github.standin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.standin.ApiAnswer;
import io.tarmac4j.forge.standin.ApiCall;
import io.tarmac4j.forge.standin.Fields;
import io.tarmac4j.forge.standin.Pages;
import io.tarmac4j.forge.standin.SiteServer;
import io.tarmac4j.forge.standin.StandIn;
import io.tarmac4j.model.messages.Json;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What GitHub does around every call: logins, the App's tokens, ETags and rate limits. */
public final class GitHubGate {
  public static final KeyPair APP_KEY = newKey();

  public final Map<String, String> permissions = new ConcurrentHashMap<>();

  /** The scopes of a classic token; null for a fine-grained one. */
  public volatile @Nullable String scopes = "repo, workflow";

  public volatile int quota = 5000;

  private final GitHubStandIn site;
  private final Map<String, Instant> tokens = new HashMap<>();
  private final List<Instant> counted = new ArrayList<>();
  private final List<Instant> writes = new ArrayList<>();

  GitHubGate(GitHubStandIn site) {
    this.site = site;
    Stream.of("contents", "pull_requests", "statuses", "workflows", "issues")
        .forEach(it -> permissions.put(it, "write"));
    permissions.put("checks", "read");
  }

  public List<String> issuedTokens() {
    synchronized (site) {
      return List.copyOf(tokens.keySet());
    }
  }

  boolean isLiveToken(String token) {
    return tokens.getOrDefault(token, Instant.MIN).isAfter(site.clock.instant());
  }

  void add(GitHubJson json) {
    SiteServer server = site.server;
    server.route(
        "GET",
        "/meta",
        call -> ApiAnswer.ok(Fields.of("verifiable_password_authentication", false)));
    server.route("GET", "/app", call -> asApp(call, () -> ApiAnswer.ok(json.app())));
    site.route(
        "GET", "/installation", call -> asApp(call, () -> ApiAnswer.ok(json.installation())));
    server.route(
        "POST", "/app/installations/{id}/access_tokens", call -> asApp(call, this::newToken));
    server.route(
        "GET",
        "/user",
        call ->
            call.user().equals(GitHubStandIn.APP_LOGIN)
                ? site.fault(403)
                : ApiAnswer.ok(json.profile(call.user())));
    server.route(
        "GET",
        "/users/{login}",
        call ->
            StandIn.NAMES.containsKey(call.variable("login"))
                    || call.variable("login").equals("acme")
                ? ApiAnswer.ok(json.profile(call.variable("login")))
                : site.fault(404));
    server.filter(
        (call, next) -> pass(call, next).with("X-GitHub-Request-Id", "AB12:" + call.hashCode()));
  }

  private ApiAnswer pass(ApiCall call, Function<ApiCall, ApiAnswer> next) {
    if (call.header("User-Agent").isEmpty()) {
      return ApiAnswer.error(403, "Request forbidden by administrative rules");
    } else if (!call.header("X-GitHub-Api-Version").matches("2022-11-28|")) {
      return ApiAnswer.error(400, "The version is not supported");
    } else if (call.path().matches("/app(/.*)?|.*/installation")) {
      return next.apply(call);
    } else if (call.user().isEmpty()) {
      return ApiAnswer.error(401, "Bad credentials");
    }
    Instant now = site.clock.instant();
    if (within(counted, Duration.ofHours(1)) >= quota) {
      return withQuota(ApiAnswer.error(403, "API rate limit exceeded"));
    } else if (call.isWrite()
        && (within(writes, Duration.ofHours(1)) >= 500
            || within(writes, Duration.ofMinutes(1)) >= 80)) {
      return ApiAnswer.error(403, "You have exceeded a secondary rate limit");
    }
    ApiAnswer answer = Pages.tagged(call, next.apply(call));
    if (answer.status() != 304) {
      counted.add(now);
    }
    if (call.isWrite()) {
      writes.add(now);
    }
    return withQuota(scopes == null ? answer : answer.with("X-OAuth-Scopes", scopes));
  }

  private ApiAnswer withQuota(ApiAnswer answer) {
    return answer
        .with("Cache-Control", "private, max-age=60")
        .with("X-RateLimit-Limit", "" + quota)
        .with(
            "X-RateLimit-Remaining", "" + Math.max(0, quota - within(counted, Duration.ofHours(1))))
        .with("X-RateLimit-Reset", "" + site.clock.instant().plusSeconds(3600).getEpochSecond());
  }

  private long within(List<Instant> times, Duration window) {
    Instant start = site.clock.instant().minus(window);
    return times.stream().filter(start::isBefore).count();
  }

  private ApiAnswer newToken() {
    String token = "ghs_" + GitHubStandIn.APP_ID + "_" + UUID.randomUUID();
    tokens.put(token, site.clock.instant().plus(Duration.ofHours(1)));
    return ApiAnswer.json(
        201, Fields.of("token", token, "expires_at", GitHubJson.time(tokens.get(token))));
  }

  private ApiAnswer asApp(ApiCall call, Supplier<ApiAnswer> answer) {
    String[] parts = call.header("Authorization").replaceFirst("^Bearer ", "").split("\\.", -1);
    if (parts.length != 3) {
      return ApiAnswer.error(401, "A JSON web token could not be decoded");
    }
    try {
      Signature rsa = Signature.getInstance("SHA256withRSA");
      rsa.initVerify(APP_KEY.getPublic());
      rsa.update((parts[0] + "." + parts[1]).getBytes(UTF_8));
      JsonNode claims = Json.object(new String(Base64.getUrlDecoder().decode(parts[1]), UTF_8));
      long now = site.clock.instant().getEpochSecond();
      long left = claims.path("exp").asLong() - now;
      boolean valid =
          rsa.verify(Base64.getUrlDecoder().decode(parts[2]))
              && claims.path("iss").asText().equals(GitHubStandIn.APP_ID)
              && claims.path("iat").asLong() <= now
              && left > 0
              && left <= 600;
      return valid ? answer.get() : ApiAnswer.error(401, "The JSON web token is not valid");
    } catch (GeneralSecurityException e) {
      return ApiAnswer.error(401, e.toString());
    }
  }

  private static KeyPair newKey() {
    try {
      var generator = KeyPairGenerator.getInstance("RSA");
      generator.initialize(2048);
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}

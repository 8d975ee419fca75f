package io.tarmac4j.forge.rest;

import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static io.tarmac4j.forge.ForgeException.Kind.TRANSIENT;
import static io.tarmac4j.forge.ForgeException.permanent;
import static io.tarmac4j.forge.ForgeException.temporary;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.tarmac4j.forge.ForgeException;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A forge's REST API. An address is a path relative to the root, or a link from an earlier
 * response. No request leaves the root, whatever a link or a redirect says, so neither does the
 * token. Any thread may call.
 */
public final class RestClient {
  private static final Logger LOG = LoggerFactory.getLogger(RestClient.class);
  private static final int MAX_REDIRECTS = 5;
  private static final int MAX_CACHED_CHARACTERS = 8_000_000;
  private static final Duration MAX_RATE_LIMIT_WAIT = Duration.ofHours(1);
  private static final Set<Integer> ABSENT_OR_HIDDEN = Set.of(401, 404, 410);

  private final RestApi api;
  private final Authorizer authorizer;
  private final RetrySchedule backoff;
  private final Throttle throttle;
  private final Cache<URI, RestResponse> tagged =
      Caffeine.newBuilder()
          .maximumWeight(MAX_CACHED_CHARACTERS)
          .weigher((URI uri, RestResponse response) -> 2000 + response.body().length())
          .build();
  private volatile Instant rateLimitedUntil = Instant.EPOCH;

  public RestClient(RestApi api, Authorizer authorizer, RetrySchedule backoff) {
    this(api, authorizer, backoff, new Throttle());
  }

  public RestClient(RestApi api, Authorizer authorizer, RetrySchedule backoff, Throttle throttle) {
    this.throttle = throttle;
    this.api = api;
    this.authorizer = authorizer;
    this.backoff = backoff;
  }

  /** The URL of an address, which must be under the root. */
  public URI resolve(String address) {
    return resolve(api.root(), address);
  }

  /** Reads an address. If its ETag is unchanged, the earlier response is returned again. */
  public RestResponse get(String address) {
    return send(RestRequest.of("GET", resolve(address)));
  }

  /** Sends a request that is harmless to repeat. */
  public RestResponse send(RestRequest request) {
    return send(request, () -> true).orElseThrow();
  }

  /** Sends a write that must not be doubled. Only a repeat asks {@code stillWanted}. */
  public Optional<RestResponse> sendAgainIf(RestRequest request, BooleanSupplier stillWanted) {
    var first = new AtomicBoolean(true);
    return send(request, () -> first.getAndSet(false) || stillWanted.getAsBoolean());
  }

  /**
   * Sends a request, following redirects and retrying after temporary errors.
   *
   * @param stillWanted asked before each attempt, because one that seemed to fail may have worked
   * @return the response, whatever its status; empty if the request was no longer wanted
   */
  public Optional<RestResponse> send(RestRequest first, BooleanSupplier stillWanted) {
    RestRequest request = first.to(resolve(first.uri().toString()));
    for (int hops = 0; hops <= MAX_REDIRECTS; hops++) {
      Optional<RestResponse> response = sendWithRetries(request, stillWanted);
      if (response.filter(it -> it.status() == 401 && authorizer.renew(it)).isPresent()) {
        response = sendWithRetries(request, stillWanted);
      }
      response.filter(it -> it.status() == 401).ifPresent(authorizer::refused);
      if (response.filter(RestClient::isRedirect).isEmpty()) {
        return response;
      }
      request = request.to(resolve(request.uri(), response.get().header("Location")));
    }
    throw temporary(api.name() + " redirects " + first + " without end");
  }

  /** The JSON of a successful response. Any other response is thrown as an error. */
  public JsonNode json(RestResponse response) {
    if (response.status() == 403 || response.status() == 404) {
      authorizer.refused(response);
    }
    if (!response.isOk()) {
      throw new ForgeException(
          response.status() >= 500 ? TRANSIENT : PERMANENT,
          api.name() + " answered " + response.request() + " with " + describe(response));
    }
    String notJson = "The answer to %s is not JSON: is %s the root of the web service?";
    return response
        .json()
        .orElseThrow(() -> temporary(notJson.formatted(response.request(), api.rootKey())));
  }

  /** The JSON at an address; empty if nothing is there, or the bot may not see it. */
  public Optional<JsonNode> find(String address) {
    return find(get(address));
  }

  /**
   * Passes each item of a list to {@code items}, holding one page at a time. An item may come twice
   * if the list changes meanwhile.
   *
   * @return false if the list does not exist, or the bot may not see it
   */
  public boolean forEach(String address, Paging paging, int maxPages, Consumer<JsonNode> items) {
    String size = (address.contains("?") ? "&" : "?") + paging.sizeParameter() + "=";
    String next = address + size + paging.size();
    var visited = new HashSet<String>();
    while (next != null && visited.size() < maxPages) {
      if (!visited.add(next)) {
        throw temporary(api.name() + "'s pages of " + address + " go round in a circle");
      }
      RestResponse response = get(next);
      JsonNode page =
          find(response).filter(it -> it.at(paging.itemsPointer()).isArray()).orElse(null);
      if (page == null && visited.size() > 1) {
        throw temporary(api.name() + " broke off the list at " + next);
      } else if (page == null) {
        return false;
      }
      JsonNode array = page.at(paging.itemsPointer());
      array.forEach(items);
      next = paging.next().apply(response, page).orElse(null);
      if (next == null && response.nextLink().isEmpty() && array.size() >= paging.size()) {
        // A full last page can gain a successor while its ETag stays the same.
        tagged.invalidate(response.request().uri());
      }
    }
    return true;
  }

  /** A response's status, message and error id, for an error message. */
  public String describe(RestResponse response) {
    String id = response.header(api.errorIdHeader());
    return (response.status()
                + " "
                + response.message().replaceFirst("^" + response.status() + " ", ""))
            .strip()
        + (id.isEmpty() ? "" : " (" + id + ")");
  }

  private Optional<JsonNode> find(RestResponse response) {
    return ABSENT_OR_HIDDEN.contains(response.status())
        ? Optional.empty()
        : Optional.of(json(response));
  }

  private Optional<RestResponse> sendWithRetries(RestRequest first, BooleanSupplier stillWanted) {
    RestRequest request = first;
    long deadline = System.nanoTime() + backoff.limit().toNanos();
    Duration pause = Duration.between(Instant.now(), rateLimitedUntil);
    String error = "its rate limit lasts until " + rateLimitedUntil;
    for (int attempt = 0; attempt < backoff.attempts(); attempt++) {
      if (!pause.isNegative()) {
        if (pause.compareTo(Duration.ofNanos(deadline - System.nanoTime())) > 0) {
          break;
        }
        LOG.debug("{} waits {} ms: {}", request, pause.toMillis(), error);
        RetrySchedule.sleep(pause);
      }
      if (!stillWanted.getAsBoolean()) {
        return Optional.empty();
      }
      pause = backoff.firstPause().multipliedBy(1L << attempt);
      try {
        RestResponse response = sendOnce(request);
        if (!response.isRetryable()) {
          return Optional.of(response);
        }
        error = describe(response);
        Duration asked = Collections.min(List.of(response.requestedWait(), MAX_RATE_LIMIT_WAIT));
        pause = Collections.max(List.of(pause, asked));
        if (response.isRateLimited()) {
          rateLimitedUntil = Instant.now().plus(asked);
        }
      } catch (IOException e) {
        error = Objects.requireNonNullElse(e.getMessage(), e.toString());
      }
      request = request.to(api.forRetry().apply(request.uri()));
    }
    throw temporary(api.name() + " is not answering " + request + ": " + error);
  }

  private RestResponse sendOnce(RestRequest request) throws IOException {
    RestRequest authorized = authorizer.authorize(request);
    if (!request.method().equals("GET")) {
      return exchange(authorized);
    }
    RestResponse cached = tagged.getIfPresent(request.uri());
    RestResponse response =
        exchange(
            cached == null ? authorized : authorized.with("If-None-Match", cached.header("ETag")));
    if (response.status() == 304 && cached != null) {
      return cached.confirmedBy(response);
    } else if (response.status() == 200 && !response.header("ETag").isEmpty()) {
      tagged.put(request.uri(), response);
    }
    return response;
  }

  private RestResponse exchange(RestRequest request) throws IOException {
    throttle.before(request);
    RestResponse response = CamelHttp.SHARED.send(request);
    throttle.received(response);
    return response;
  }

  /** A write is sent again only after 307 and 308, which say to keep the method and the body. */
  private static boolean isRedirect(RestResponse response) {
    int status = response.status();
    boolean isRead = response.request().method().equals("GET");
    return !response.header("Location").isEmpty()
        && (isRead ? status / 100 == 3 : status == 307 || status == 308);
  }

  private URI resolve(URI base, String address) {
    try {
      URI uri = base.resolve(address).normalize();
      if (uri.toString().startsWith(api.root().toString())) {
        return uri;
      }
    } catch (IllegalArgumentException malformed) {
      throw permanent(api.name() + " gave a malformed link: " + address);
    }
    throw permanent(
        "Not following %s, which is outside %s (%s)".formatted(address, api.rootKey(), api.root()));
  }
}

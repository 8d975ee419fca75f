package io.tarmac4j.forge.rest;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.model.messages.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hc.client5.http.utils.DateUtils;

/** An HTTP response. The names in {@code headers} are in lower case. */
public record RestResponse(
    RestRequest request, int status, Map<String, String> headers, String body) {
  private static final int MAX_MESSAGE = 200;
  private static final Pattern NEXT = Pattern.compile("<([^<>]*)>[^<]*\\brel=\"?next\\b");

  /** A header's value; empty if there is none. */
  public String header(String name) {
    return headers.getOrDefault(name.toLowerCase(Locale.ROOT), "");
  }

  public boolean isOk() {
    return status / 100 == 2;
  }

  /** The server's clock when it answered, or ours if it does not say. */
  public Instant serverTime() {
    Instant time = DateUtils.parseStandardDate(header("Date"));
    return time == null ? Instant.now() : time;
  }

  /** The next page, as the {@code Link} header gives it. */
  public Optional<String> nextLink() {
    return NEXT.matcher(header("Link")).results().map(link -> link.group(1)).findFirst();
  }

  /** The server's explanation in one line; empty if it sent a web page. */
  public String message() {
    String text = json().map(json -> json.path("message").textValue()).orElse(body);
    String line = text.strip().lines().findFirst().filter(it -> !it.startsWith("<")).orElse("");
    return line.length() > MAX_MESSAGE ? line.substring(0, MAX_MESSAGE) + "..." : line;
  }

  /** This response again, at the time of a later one that says that nothing has changed. */
  RestResponse confirmedBy(RestResponse unchanged) {
    var newer = new HashMap<>(headers);
    newer.put("date", unchanged.header("Date"));
    return new RestResponse(request, status, newer, body);
  }

  Optional<JsonNode> json() {
    try {
      return Optional.of(Json.mapper().readTree(body)).filter(json -> !json.isMissingNode());
    } catch (JsonProcessingException e) {
      return Optional.empty();
    }
  }

  /** A 500 is not retried, because forges also use it for errors that never go away. */
  boolean isRetryable() {
    return status == 408 || (status >= 502 && status <= 504) || isRateLimited();
  }

  /** Some forges report a rate limit as 403, which otherwise means a missing permission. */
  boolean isRateLimited() {
    return status == 429
        || (status == 403
            && (!header("Retry-After").isEmpty()
                || quota("Remaining").equals("0")
                || message().toLowerCase(Locale.ROOT).contains("rate limit")));
  }

  /** How long the server asks us to wait; zero or less if it does not. */
  Duration requestedWait() {
    String after = header("Retry-After");
    if (after.matches("\\d{1,9}")) {
      return Duration.ofSeconds(Long.parseLong(after));
    }
    // Matrix servers may say it only in the body.
    long millis = json().map(json -> json.path("retry_after_ms").asLong()).orElse(0L);
    if (after.isEmpty() && millis > 0) {
      return Duration.ofMillis(millis);
    }
    Instant until = DateUtils.parseStandardDate(after);
    if (until == null && quota("Remaining").equals("0") && quota("Reset").matches("\\d{1,11}")) {
      until = Instant.ofEpochSecond(Long.parseLong(quota("Reset")));
    }
    if (until == null) {
      return status == 403 || message().contains("secondary rate limit")
          ? Duration.ofMinutes(1)
          : Duration.ZERO;
    }
    // Measured by the server's clock, which may differ from ours.
    return Duration.between(serverTime(), until);
  }

  private String quota(String field) {
    String value = header("X-RateLimit-" + field);
    return value.isEmpty() ? header("RateLimit-" + field) : value;
  }

  @Override
  public String toString() {
    return "HTTP " + status;
  }
}

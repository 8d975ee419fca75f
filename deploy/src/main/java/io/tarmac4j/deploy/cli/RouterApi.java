package io.tarmac4j.deploy.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.deploy.CommandException;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Types;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.messages.RequestType;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A running router's HTTP API. No redirect is followed, so the token goes to this URL alone. */
final class RouterApi {
  private static final Duration TIMEOUT = Duration.ofMinutes(2);

  private final URI root;
  private final String token;
  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(10))
          .build();

  /** The {@code --url} option of the commands that can use the API. */
  static final class UrlOption {
    @Option(
        names = "--url",
        paramLabel = "URL",
        description = "The running bot's web address; by default $TARMAC_URL.")
    @Nullable String url;

    Optional<RouterApi> api() {
      return Optional.ofNullable(url == null ? System.getenv("TARMAC_URL") : url)
          .filter(it -> !it.isBlank())
          .map(it -> new RouterApi(it, System.getenv().getOrDefault("TARMAC_HTTP_TOKEN", "")));
    }
  }

  RouterApi(String url, String token) {
    try {
      this.root = Types.root(url.strip(), Path.of(""));
    } catch (IllegalArgumentException e) {
      throw new MalformedException("--url or $TARMAC_URL: " + e.getMessage());
    }
    this.token = token.strip();
    if (root.getUserInfo() != null) {
      throw new MalformedException("give the token in $TARMAC_HTTP_TOKEN, not in the URL");
    } else if (!this.token.matches("[ -~]*")) {
      throw new MalformedException("$TARMAC_HTTP_TOKEN must be one line of ASCII text");
    }
  }

  /** Finds the full name of one of the router's targets, as {@link Config#findTarget} does. */
  Function<String, Optional<String>> targets() {
    JsonNode status = send(request("api/status"));
    if (!status.has("targets")) {
      throw new CommandException(root + " answered: " + status.path("message").asText());
    }
    var names = new ArrayList<String>();
    status.get("targets").forEach(target -> names.add(target.path("target").asText()));
    return word -> {
      var found =
          names.stream()
              .filter(it -> it.equals(word) || it.replaceFirst("^\\w+:", "").equals(word))
              .toList();
      return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
    };
  }

  Reply ask(Request request) {
    if (request.command() == RequestType.HELP) {
      return Reply.done(RequestType.help());
    }
    String query =
        "?target=" + encode(request.target()) + "&proposal=" + encode(request.proposal());
    JsonNode reply =
        send(
            request.command() == RequestType.STATUS
                ? request("api/status/text" + query)
                : request("api/requests")
                    .header("Content-Type", "application/json")
                    .POST(HttpRequest.BodyPublishers.ofString(Json.write(request))));
    return new Reply(
        reply.path("ok").asBoolean(), reply.path("message").asText(), reply.get("status"));
  }

  private static String encode(@Nullable String value) {
    return value == null ? "" : URLEncoder.encode(value, UTF_8);
  }

  private HttpRequest.Builder request(String path) {
    var request = HttpRequest.newBuilder(root.resolve(path)).timeout(TIMEOUT);
    return token.isEmpty() ? request : request.header("Authorization", "Bearer " + token);
  }

  private JsonNode send(HttpRequest.Builder request) {
    HttpResponse<String> response;
    try {
      response = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException e) {
      String why = e instanceof ConnectException ? "cannot connect" : ErrorMessages.describe(e);
      throw new CommandException("no bot answers at " + root + ": " + why);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CommandException("interrupted", e);
    }
    if (response.statusCode() == 401) {
      throw new CommandException(
          root
              + (token.isEmpty() ? " wants a token" : " refused the token")
              + ": set $TARMAC_HTTP_TOKEN to the http_token of the bot's tarmac.conf");
    }
    try {
      JsonNode json = Json.mapper().readTree(response.body());
      if (json.has("message") || json.has("targets")) {
        return json;
      }
    } catch (JsonProcessingException ignored) {
      // Reported below, like any other answer that is not the router's.
    }
    throw new CommandException(
        "%s answered with status %d, and not as a bot does; is it the dashboard's address?"
            .formatted(root, response.statusCode()));
  }
}

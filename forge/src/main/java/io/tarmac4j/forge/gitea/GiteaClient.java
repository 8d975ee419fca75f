package io.tarmac4j.forge.gitea;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.pulls.PullProvider;
import io.tarmac4j.forge.rest.Authorizer;
import io.tarmac4j.forge.rest.RepositoryClient;
import io.tarmac4j.forge.rest.RestApi;
import io.tarmac4j.forge.rest.RestClient;
import io.tarmac4j.forge.rest.RestRequest;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.forge.rest.RetrySchedule;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Requests to one repository's API. A path follows {@code repos/OWNER/REPO}. */
final class GiteaClient {
  /**
   * The most that a server gives by default. It may give fewer, so the total decides when a list
   * ends.
   */
  static final int PAGE = 50;

  final Target target;
  final URI site;
  final RestClient rest;
  private final String repository;

  GiteaClient(Target target) {
    this.target = target;
    this.site = target.find(PullProvider.FORGE_URL).orElseThrow();
    this.repository = "repos/" + target.repository();
    var api = new RestApi("Gitea", site.resolve("api/v1/"), "forge_url", "X-Request-Id");
    Authorizer login =
        new Authorizer() {
          @Override
          public RestRequest authorize(RestRequest request) {
            return request.with("Authorization", "token " + token().reveal());
          }

          @Override
          public boolean renew(RestResponse unauthorized) {
            throw new ForgeException(
                ForgeException.Kind.CREDENTIALS, site + " does not accept forge_token");
          }
        };
    this.rest = new RestClient(api, login, RetrySchedule.DEFAULT);
  }

  Secret token() {
    return PullProvider.token(target);
  }

  /** Encodes a branch's name, keeping its slashes. */
  static String encode(String name) {
    return RepositoryClient.encode(name).replace("%2F", "/");
  }

  JsonNode get(String path) {
    return rest.json(rest.get(repository + path));
  }

  /** The answer to a GET, whatever its status. */
  RestResponse send(String path) {
    return rest.get(repository + path);
  }

  Optional<JsonNode> find(String path) {
    return rest.find(repository + path);
  }

  /**
   * Reads a list while {@code more} returns true, and gives the server's time at the first page.
   * Its links are not followed, because they are wrong if the server's ROOT_URL is not forge_url.
   */
  Instant pages(String pathAndQuery, int size, Predicate<JsonNode> more) {
    Instant time = null;
    long read = 0;
    for (int page = 1; ; page++) {
      String separator = pathAndQuery.contains("?") ? "&" : "?";
      RestResponse response =
          rest.get(repository + pathAndQuery + separator + "limit=" + size + "&page=" + page);
      JsonNode items = rest.json(response);
      time = time == null ? response.serverTime() : time;
      for (JsonNode item : items) {
        // Forgejo lists a request that it cannot load as null.
        if (!item.isNull() && !more.test(item)) {
          return time;
        }
      }
      String total = response.header("X-Total-Count");
      read += items.size();
      boolean isLast =
          total.matches("\\d{1,9}") ? read >= Long.parseLong(total) : items.size() < size;
      if (items.isEmpty() || isLast) {
        return time;
      }
    }
  }

  List<JsonNode> list(String pathAndQuery) {
    var items = new ArrayList<JsonNode>();
    pages(pathAndQuery, PAGE, items::add);
    return items;
  }

  RestRequest request(String method, String path, Map<String, ?> body) {
    return RestRequest.json(
        method, rest.resolve(repository + path), Json.mapper().valueToTree(body));
  }

  /** Makes a change that is harmless to repeat. */
  void write(String method, String path, Map<String, ?> body) {
    requireOk(rest.send(request(method, path, body)));
  }

  void requireOk(RestResponse response) {
    if (!response.isOk()) {
      rest.json(response);
    }
  }
}

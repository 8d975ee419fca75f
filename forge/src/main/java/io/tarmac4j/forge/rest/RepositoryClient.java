package io.tarmac4j.forge.rest;

import static io.tarmac4j.forge.ForgeException.temporary;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.model.messages.Json;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Requests about one repository, on a forge where 403 and 404 may also mean that the bot has lost
 * its access. Neither is ever taken for an empty answer without a second look. A path that is empty
 * or starts with a slash follows the repository's; any other follows the API's root.
 */
public final class RepositoryClient {
  private static final int PAGE = 100;

  private final RestClient rest;
  private final String repository;
  private final Function<RestResponse, Optional<String>> nextPage;

  /** The client's {@link Authorizer#refused} must throw. */
  public RepositoryClient(
      RestClient rest, String repository, Function<RestResponse, Optional<String>> nextPage) {
    this.rest = rest;
    this.repository = repository;
    this.nextPage = nextPage;
  }

  /** Encodes a name as one segment of a path, or as a value in a query. */
  public static String encode(String name) {
    return URLEncoder.encode(name, UTF_8).replace("+", "%20");
  }

  public JsonNode get(String path) {
    return rest.json(rest.get(address(path)));
  }

  /**
   * Empty only if nothing is there.
   *
   * @param confirm called after a 404; it makes another request, and throws if that shows that the
   *     bot lacks access
   */
  public Optional<JsonNode> find(String path, Runnable confirm) {
    return rest.find(address(path))
        .or(
            () -> {
              confirm.run();
              return rest.find(address(path));
            });
  }

  /**
   * As {@link #find}, for an item of a list. A 404 stands if the list lacks the item too.
   *
   * @param known another item, which is asked for instead if the bot may not read the list
   */
  public Optional<JsonNode> findListed(
      String path, String list, Predicate<JsonNode> isIt, Supplier<String> known) {
    return find(
        path,
        () -> {
          Optional<List<JsonNode>> items = listIfAllowed(list);
          if (items.isEmpty()) {
            get(known.get());
          } else if (items.get().stream().anyMatch(isIt)) {
            get(path);
          }
        });
  }

  /** Empty if the bot is refused twice running, for something that it can do without. */
  public Optional<JsonNode> ifAllowed(String path) {
    for (int attempt = 0; attempt < 2; attempt++) {
      RestResponse response = rest.get(address(path));
      if (response.status() != 403 && response.status() != 404) {
        return Optional.of(rest.json(response));
      }
    }
    return Optional.empty();
  }

  public List<JsonNode> list(String path) {
    return list(path, "");
  }

  /** Every page of a list that is at this JSON pointer in each. */
  public List<JsonNode> list(String path, String pointer) {
    var items = new ArrayList<JsonNode>();
    read(path, new Paging("per_page", PAGE, pointer, (it, page) -> nextPage.apply(it)), items::add);
    return items;
  }

  /** As {@link #list}, and as {@link #ifAllowed}. */
  public Optional<List<JsonNode>> listIfAllowed(String path) {
    return ifAllowed(path + (path.contains("?") ? "&" : "?") + "per_page=" + PAGE)
        .map(first -> first.size() < PAGE ? JsonFields.items(first).toList() : list(path));
  }

  /** Reads a list up to its first unwanted item, and gives the server's time at the first page. */
  public Instant takeWhile(
      String path, int pageSize, Predicate<JsonNode> wanted, Consumer<JsonNode> items) {
    var times = new ArrayList<Instant>();
    BiFunction<RestResponse, JsonNode, Optional<String>> next =
        (response, page) -> {
          times.add(response.serverTime());
          return nextPage.apply(response).filter(it -> JsonFields.items(page).allMatch(wanted));
        };
    read(
        path,
        new Paging("per_page", pageSize, "", next),
        item -> Optional.of(item).filter(wanted).ifPresent(items));
    return times.get(0);
  }

  /** Makes a change that is harmless to repeat, and gives the answer. */
  public JsonNode write(String method, String path, Map<String, ?> body) {
    RestResponse response = send(method, path, body);
    return response.status() == 204 ? Json.mapper().createObjectNode() : rest.json(response);
  }

  /** As {@link #write}, but gives the response whatever its status. */
  public RestResponse send(String method, String path, Map<String, ?> body) {
    return rest.send(request(method, path, body));
  }

  /** Makes something new. It asks {@code stillWanted} before it repeats an attempt that failed. */
  public void create(String path, Map<String, ?> body, BooleanSupplier stillWanted) {
    rest.sendAgainIf(request("POST", path, body), stillWanted).ifPresent(rest::json);
  }

  private void read(String path, Paging paging, Consumer<JsonNode> items) {
    if (!rest.forEach(address(path), paging, Integer.MAX_VALUE, items)) {
      // This throws the forge's refusal, unless that is over.
      get(path);
      throw temporary("The forge gave no list at " + rest.resolve(address(path)));
    }
  }

  private RestRequest request(String method, String path, Map<String, ?> body) {
    URI uri = rest.resolve(address(path));
    return method.equals("DELETE")
        ? RestRequest.of(method, uri)
        : RestRequest.json(method, uri, Json.mapper().valueToTree(body));
  }

  private String address(String path) {
    return path.isEmpty() || path.startsWith("/") ? repository + path : path;
  }
}

package io.tarmac4j.forge.launchpad.api;

import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static io.tarmac4j.forge.ForgeException.Kind.TRANSIENT;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Launchpad's web service, as the bot's account. An address is a link from an earlier answer, or a
 * path below the root. Nothing is ever sent outside the root, whatever link or redirect comes back.
 */
public final class WebService {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int LARGEST_PAGE = 300;
  private static final int MOST_REDIRECTS = 5;
  private static final Pattern BAD_CREDENTIALS =
      Pattern.compile(
          "Unknown consumer|Unknown access token|Expired token|Unauthorized token|Invalid signature|Inactive account");

  private final String root;
  private final Path credentials;
  private final Backoff backoff;

  /** The credentials are read for each request, so that new ones work without a restart. */
  public WebService(String root, Path credentials, Backoff backoff) {
    this.root = root.endsWith("/") ? root : root + "/";
    this.credentials = credentials;
    this.backoff = backoff;
  }

  public static WebService of(Config config) {
    return new WebService(
        config.get(Keys.LAUNCHPAD_API).toString(), config.dirs().credentials(), Backoff.USUAL);
  }

  /** The path of a link. */
  public String path(String link) {
    return within(link).toString().substring(root.length());
  }

  /** The link for a path. */
  public String link(String path) {
    return root + path;
  }

  public Entry get(String address) {
    return find(address).orElseThrow(() -> unseen(address));
  }

  /** Empty if it is absent, hidden from the bot, or a suspended account. */
  public Optional<Entry> find(String address) {
    return read(address).filter(JsonNode::isObject).map(Entry::new);
  }

  /** Runs a look-up; empty if it finds nothing. */
  public Optional<Entry> find(String address, Operation operation) {
    return find(address + "?" + operation.form());
  }

  /** Runs a look-up on what a stranger wrote; empty too if Launchpad calls it invalid. */
  public Optional<Entry> findUnlessInvalid(String address, Operation operation) {
    Request request = Request.get(within(address + "?" + operation.form()));
    Response response = follow(request);
    return response.status() == 400 || response.status() == 410
        ? Optional.empty()
        : Optional.of(json(request, response)).filter(JsonNode::isObject).map(Entry::new);
  }

  /** Runs an operation that answers yes or no. Empty if it knows no such object. */
  public Optional<Boolean> ask(String address, Operation operation) {
    Request request = Request.get(within(address + "?" + operation.form()));
    Response response = follow(request);
    boolean unknown = response.status() == 400 && response.body().contains("No such object");
    return unknown || response.status() == 410
        ? Optional.empty()
        : Optional.of(json(request, response).booleanValue());
  }

  /** The status that an address answers with. */
  public int status(String address) {
    return follow(Request.get(within(address))).status();
  }

  public List<Entry> list(String address) {
    return findAll(address, any -> true).orElseThrow(() -> unseen(address));
  }

  /**
   * The entries of a collection that pass a test, holding one page of the rest at a time. Empty if
   * the collection is absent or hidden.
   */
  public Optional<List<Entry>> findAll(String address, Predicate<Entry> wanted) {
    return findAll(address, wanted, Integer.MAX_VALUE);
  }

  public Optional<List<Entry>> findAll(String address, Predicate<Entry> wanted, int mostPages) {
    String next = address + (address.contains("?") ? "&" : "?") + "ws.size=" + LARGEST_PAGE;
    var found = new ArrayList<Entry>();
    // Pages are no snapshot, so an entry can come twice; and a short or empty one is not the last.
    var seen = new HashSet<String>();
    var pages = new HashSet<String>();
    while (next != null && pages.size() < mostPages) {
      if (!pages.add(next)) {
        throw new ForgeException(
            TRANSIENT, "Launchpad's pages of " + address + " go round in a circle");
      }
      Optional<JsonNode> page = read(next).filter(json -> json.path("entries").isArray());
      if (page.isEmpty()) {
        if (pages.size() > 1) {
          throw new ForgeException(TRANSIENT, "Launchpad broke off the list at " + next);
        }
        return Optional.empty();
      }
      for (JsonNode fields : page.get().path("entries")) {
        var entry = new Entry(fields);
        if (wanted.test(entry) && seen.add(entry.link())) {
          found.add(entry);
        }
      }
      next = page.get().path("next_collection_link").textValue();
    }
    return Optional.of(found);
  }

  /** Runs a write operation that is harmless to repeat. */
  public Written post(String link, Operation operation) {
    return post(link, operation, () -> true);
  }

  /** Runs a write operation, asking before each attempt whether it is still wanted. */
  public Written post(String link, Operation operation, BooleanSupplier stillWanted) {
    return write(Request.post(within(link), operation.name(), operation.form()), stillWanted);
  }

  /** Sets a field, unless the entry has been edited since it was read: then the status is 412. */
  public Written patch(Entry entry, String field, String value) {
    String body = JSON.createObjectNode().put(field, value).toString();
    var patch =
        new Request(
            "PATCH", within(entry.link()), field, Map.of("Content-Type", "application/json"), body);
    return write(
        entry.text("http_etag").map(tag -> patch.with("If-Match", tag)).orElse(patch), () -> true);
  }

  private Written write(Request request, BooleanSupplier stillWanted) {
    return backoff
        .send(signed(request), stillWanted)
        .map(this::checkCredentials)
        .map(response -> new Written(response.status(), response.isOk() ? "" : response.summary()))
        .orElse(Written.UNWANTED);
  }

  private Optional<JsonNode> read(String address) {
    Request request = Request.get(within(address));
    Response response = follow(request);
    return switch (response.status()) {
      case 401, 404, 410 -> Optional.empty();
      default -> Optional.of(json(request, response));
    };
  }

  private Response follow(Request first) {
    Request request = first;
    for (int hops = 0; hops <= MOST_REDIRECTS; hops++) {
      Response response = checkCredentials(backoff.send(signed(request)));
      if (!response.isRedirect()) {
        return response;
      }
      request = Request.get(within(request.uri(), response.location()));
    }
    throw new ForgeException(TRANSIENT, "Launchpad redirects " + first + " without end");
  }

  private static JsonNode json(Request request, Response response) {
    if (!response.isOk()) {
      String message = "Launchpad answered " + request + " with " + response.summary();
      throw response.status() >= 500
          ? new ForgeException(TRANSIENT, message)
          : new ForgeException(PERMANENT, message);
    }
    try {
      return JSON.readValue(response.body(), JsonNode.class);
    } catch (JsonProcessingException e) {
      throw new ForgeException(
          TRANSIENT,
          "The answer to "
              + request
              + " is not JSON: is launchpad_api the root of the web service?");
    }
  }

  private Request signed(Request request) {
    return request
        .with("Accept", "application/json")
        .with("Authorization", Credentials.read(credentials).header());
  }

  // Only the reason is quoted: the rest of the answer repeats the token.
  private Response checkCredentials(Response response) {
    var reason = BAD_CREDENTIALS.matcher(response.words());
    if (response.status() == 401 && reason.lookingAt()) {
      throw Credentials.unusable(
          "Launchpad no longer accepts the credentials in %s (%s)"
              .formatted(credentials, reason.group()));
    }
    return response;
  }

  private URI within(String address) {
    return within(URI.create(root), address);
  }

  private URI within(URI base, String address) {
    try {
      URI uri = base.resolve(address).normalize();
      if (uri.toString().startsWith(root)) {
        return uri;
      }
    } catch (IllegalArgumentException malformed) {
      throw new ForgeException(PERMANENT, "Launchpad gave a malformed link: " + address);
    }
    throw new ForgeException(
        PERMANENT, "Not following " + address + ", which is outside launchpad_api (" + root + ")");
  }

  /** The fault to throw when something that must be there is not. */
  public ForgeException unseen(String address) {
    return new ForgeException(
        PERMANENT, "Launchpad has no " + within(address) + " that the bot's account may see");
  }
}

package io.tarmac4j.forge.launchpad.api;

import static io.tarmac4j.forge.ForgeException.permanent;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.rest.Paging;
import io.tarmac4j.forge.rest.RestApi;
import io.tarmac4j.forge.rest.RestClient;
import io.tarmac4j.forge.rest.RestRequest;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.forge.rest.RetrySchedule;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import java.net.URI;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Launchpad's web service, as the bot's account. Addresses are as in {@link RestClient}. */
public final class WebService {
  private static final Paging PAGING =
      new Paging(
          "ws.size",
          300,
          "/entries",
          (response, page) -> Optional.ofNullable(page.path("next_collection_link").textValue()));

  private static final Pattern PAGE_SIZE = Pattern.compile("(?<=[?&]ws\\.size=)\\d{2,3}");

  private final RestClient client;
  private final String root;

  public WebService(String root, Path credentials, RetrySchedule backoff) {
    var api =
        new RestApi(
            "Launchpad",
            URI.create(root),
            "launchpad_api",
            "X-Lazr-OopsId",
            WebService::smallerPage);
    this.client = new RestClient(api, new OAuthSigner(credentials), backoff);
    this.root = api.root().toString();
  }

  public static WebService of(Config config) {
    return new WebService(
        config.get(Keys.LAUNCHPAD_API).toString(),
        config.dirs().credentials(),
        RetrySchedule.DEFAULT);
  }

  /** Launchpad gives up on a page that takes too long. The next pages keep the smaller size. */
  private static URI smallerPage(URI uri) {
    return URI.create(
        PAGE_SIZE
            .matcher(uri.toString())
            .replaceFirst(
                size -> Integer.toString(Math.max(10, Integer.parseInt(size.group()) / 4))));
  }

  /** The path of a link. */
  public String path(String link) {
    return client.resolve(link).toString().substring(root.length());
  }

  /** The link for a path. */
  public String link(String path) {
    return root + path;
  }

  public ApiEntry get(String address) {
    return find(address).orElseThrow(() -> unseen(address));
  }

  /** Empty if it is absent, hidden from the bot, or a suspended account. */
  public Optional<ApiEntry> find(String address) {
    return client.find(address).filter(JsonNode::isObject).map(ApiEntry::new);
  }

  /** Runs a look-up; empty if it finds nothing. */
  public Optional<ApiEntry> find(String address, Operation operation) {
    return find(address + "?" + operation.form());
  }

  /** Runs a look-up on unchecked input; also empty if Launchpad rejects it as invalid. */
  public Optional<ApiEntry> findUnlessInvalid(String address, Operation operation) {
    RestResponse response = client.get(address + "?" + operation.form());
    return response.status() == 400 || response.status() == 410
        ? Optional.empty()
        : Optional.of(client.json(response)).filter(JsonNode::isObject).map(ApiEntry::new);
  }

  /** Runs an operation that answers yes or no. Empty if it knows no such object. */
  public Optional<Boolean> ask(String address, Operation operation) {
    RestResponse response = client.get(address + "?" + operation.form());
    boolean unknown = response.status() == 400 && response.body().contains("No such object");
    return unknown || response.status() == 410
        ? Optional.empty()
        : Optional.of(client.json(response).booleanValue());
  }

  /** The status that an address answers with. */
  public int status(String address) {
    return client.get(address).status();
  }

  public List<ApiEntry> list(String address) {
    return findAll(address, any -> true).orElseThrow(() -> unseen(address));
  }

  /** The entries of a collection; none if it is absent or hidden. */
  public List<ApiEntry> listIfSeen(String address) {
    return findAll(address, any -> true).orElse(List.of());
  }

  /** The entries of a collection that pass a test; empty if it is absent or hidden. */
  public Optional<List<ApiEntry>> findAll(String address, Predicate<ApiEntry> wanted) {
    return findAll(address, wanted, Integer.MAX_VALUE);
  }

  public Optional<List<ApiEntry>> findAll(
      String address, Predicate<ApiEntry> wanted, int maxPages) {
    var found = new LinkedHashMap<String, ApiEntry>();
    Consumer<JsonNode> collect =
        fields -> {
          var entry = new ApiEntry(fields);
          if (wanted.test(entry)) {
            found.putIfAbsent(entry.link(), entry);
          }
        };
    return client.forEach(address, PAGING, maxPages, collect)
        ? Optional.of(List.copyOf(found.values()))
        : Optional.empty();
  }

  /** Runs a write operation that is harmless to repeat. */
  public WriteResult post(String link, Operation operation) {
    return post(link, operation, () -> true);
  }

  /** Runs a write operation, asking before each attempt whether it is still wanted. */
  public WriteResult post(String link, Operation operation, BooleanSupplier stillWanted) {
    return write(
        RestRequest.form(client.resolve(link), operation.name(), operation.form()), stillWanted);
  }

  /** Sets a field, unless the entry has been edited since it was read: then the status is 412. */
  public WriteResult patch(ApiEntry entry, String field, String value) {
    var body = JsonNodeFactory.instance.objectNode().put(field, value);
    var patch = RestRequest.json("PATCH", client.resolve(entry.link()), body);
    return write(
        entry.text("http_etag").map(tag -> patch.with("If-Match", tag)).orElse(patch), () -> true);
  }

  private WriteResult write(RestRequest request, BooleanSupplier stillWanted) {
    return client
        .send(request, stillWanted)
        .map(it -> new WriteResult(it.status(), it.isOk() ? "" : client.describe(it)))
        .orElse(WriteResult.NOT_SENT);
  }

  /** The error to throw when something that must exist is absent or hidden. */
  public ForgeException unseen(String address) {
    return permanent(
        "Launchpad has no " + client.resolve(address) + " that the bot's account may see");
  }
}

package io.tarmac4j.notifier.chat.matrix;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.rest.Authorizer;
import io.tarmac4j.forge.rest.RestApi;
import io.tarmac4j.forge.rest.RestClient;
import io.tarmac4j.forge.rest.RestRequest;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.forge.rest.RetrySchedule;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.notifier.chat.TextStyle;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The calls that the bot makes to its homeserver. Any thread may call. */
final class MatrixApi {
  /** The server understood, and said no. */
  static final class Refusal extends IOException {
    private static final long serialVersionUID = 1;
    private final int status;

    Refusal(int status, String why) {
      super(why);
      this.status = status;
    }

    int status() {
      return status;
    }
  }

  private static final List<String> TYPES =
      List.of("m.room.message", "m.room.member", "m.room.encrypted", "m.room.encryption");
  private static final Map<String, List<String>> NOTHING = Map.of("types", List.of());
  private static final int PAGE = 100;
  private static final int MAX_PAGES = 50;

  private final RestClient reads;

  /** Apart, so that a limit on sending does not stop the bot from hearing. */
  private final RestClient writes;

  private volatile @Nullable String userId;

  MatrixApi(URI server, @Nullable Secret token) {
    var api = new RestApi("Matrix", server.resolve("_matrix/client/v3/"), "matrix_server", "");
    Authorizer bearer =
        request ->
            token == null ? request : request.with("Authorization", "Bearer " + token.reveal());
    Duration pause = Duration.ofMillis(50);
    reads = new RestClient(api, bearer, new RetrySchedule(4, pause, Duration.ofSeconds(10)));
    writes = new RestClient(api, bearer, new RetrySchedule(6, pause, Duration.ofSeconds(40)));
  }

  /** The bot's full user id. */
  String userId() throws IOException {
    String id = userId;
    if (id == null) {
      id = required(get("account/whoami"), "user_id");
      userId = id;
    }
    return id;
  }

  /** Where the timelines end now, and the open invitations. */
  JsonNode firstSync() throws IOException {
    // Synapse caches this answer by its filter, and an old answer would replay commands.
    return get("sync?timeout=0&filter=" + filter(0, List.of("unused." + UUID.randomUUID())));
  }

  JsonNode sync(String since, Duration wait) throws IOException {
    return get(
        "sync?since=%s&timeout=%d&filter=%s"
            .formatted(encode(since), wait.toMillis(), filter(PAGE, List.of())));
  }

  /** The events that a sync left out, oldest first; none if there are too many to read. */
  List<JsonNode> gap(String room, String from, String to) throws IOException {
    var events = new ArrayList<JsonNode>();
    String filter = encode(json(Map.of("types", TYPES)).toString());
    String next = from;
    for (int pages = 0; pages < MAX_PAGES; pages++) {
      JsonNode page =
          get(
              "rooms/%s/messages?dir=f&from=%s&to=%s&limit=%d&filter=%s"
                  .formatted(encode(room), encode(next), encode(to), PAGE, filter));
      page.path("chunk").forEach(events::add);
      String end = page.path("end").asText(next);
      if (end.equals(next) || end.equals(to)) {
        return events;
      }
      next = end;
    }
    return List.of();
  }

  /** Joins a room by its alias or id, and returns its id. It may be repeated. */
  String join(String room) throws IOException {
    return required(write("POST", "join/" + encode(room), json(Map.of())), "room_id");
  }

  /** Sends a message. The server drops a repeat with the same key, from any notifier. */
  void send(String room, String key, ObjectNode content) throws IOException {
    var transaction = UUID.nameUUIDFromBytes((room + " " + key).getBytes(UTF_8));
    write("PUT", "rooms/" + encode(room) + "/send/m.room.message/" + transaction, content);
  }

  boolean isEncrypted(String room) throws IOException {
    try {
      return get("rooms/" + encode(room) + "/state/m.room.encryption").has("algorithm");
    } catch (Refusal absent) {
      return false;
    }
  }

  /** Who is in a room; nobody if the bot is not. */
  List<String> members(String room) throws IOException {
    var members = new ArrayList<String>();
    try {
      JsonNode joined = get("rooms/" + encode(room) + "/joined_members").path("joined");
      joined.fieldNames().forEachRemaining(members::add);
      return members;
    } catch (Refusal absent) {
      return List.of();
    }
  }

  List<String> joinedRooms() throws IOException {
    var rooms = new ArrayList<String>();
    get("joined_rooms").path("joined_rooms").forEach(room -> rooms.add(room.asText()));
    return rooms;
  }

  String createDirectRoom(String user) throws IOException {
    var room = Map.of("is_direct", true, "preset", "private_chat", "invite", List.of(user));
    return required(write("POST", "createRoom", json(room)), "room_id");
  }

  static ObjectNode json(Map<String, ?> fields) {
    return Json.mapper().valueToTree(fields);
  }

  static String required(JsonNode answer, String field) throws IOException {
    if (!answer.path(field).isTextual()) {
      throw new IOException("an answer has no " + field + "; is matrix_server a homeserver?");
    }
    return answer.path(field).asText();
  }

  private static String filter(int limit, List<String> notTypes) {
    var timeline = Map.of("limit", limit, "types", TYPES, "not_types", notTypes);
    var room =
        Map.of(
            "timeline", timeline, "state", NOTHING, "ephemeral", NOTHING, "account_data", NOTHING);
    return encode(
        json(Map.of("room", room, "presence", NOTHING, "account_data", NOTHING)).toString());
  }

  private JsonNode get(String path) throws IOException {
    return call(reads, RestRequest.of("GET", reads.resolve(path)));
  }

  private JsonNode write(String method, String path, JsonNode body) throws IOException {
    return call(writes, RestRequest.json(method, writes.resolve(path), body));
  }

  private static JsonNode call(RestClient client, RestRequest request) throws IOException {
    try {
      RestResponse response = client.send(request);
      String why = response.status() + " " + TextStyle.oneLine(response.message());
      if (response.status() == 401) {
        throw new IOException("the server refuses matrix_token (" + why + ")");
      } else if (response.status() / 100 == 4) {
        throw new Refusal(response.status(), why);
      }
      return client.json(response);
    } catch (ForgeException e) {
      // Without the query, so that one outage reads the same at each attempt.
      throw new IOException(String.valueOf(e.getMessage()).replaceAll("\\?[^\\s:]+", ""));
    }
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}

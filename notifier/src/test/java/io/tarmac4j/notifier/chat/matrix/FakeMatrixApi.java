package io.tarmac4j.notifier.chat.matrix;

import static io.tarmac4j.notifier.chat.matrix.FakeHomeserver.BOT;
import static io.tarmac4j.notifier.chat.matrix.MatrixApi.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tarmac4j.model.messages.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Serves a {@link FakeHomeserver} on loopback. A request that breaks the rules fails the test. */
final class FakeMatrixApi implements AutoCloseable {
  static final String TOKEN = "syt_secret_token";
  private static final long LIMIT_MILLIS = 250;

  private record Answer(int status, JsonNode body) {}

  final FakeHomeserver state = new FakeHomeserver();
  volatile boolean down;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer http;
  private final Map<String, JsonNode> transactions = new HashMap<>();
  private final List<String> violations = new CopyOnWriteArrayList<>();
  private int sends;

  FakeMatrixApi() throws IOException {
    http = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    http.setExecutor(threads);
    http.createContext("/", this::handle);
    http.start();
  }

  /** The lines for the [Tarmac] section. */
  String keys() {
    int port = http.getAddress().getPort();
    return "matrix_server = http://127.0.0.1:" + port + "\nmatrix_token = " + TOKEN + "\n";
  }

  @Override
  public void close() {
    http.stop(0);
    threads.shutdownNow();
    assertThat(violations).isEmpty();
  }

  private void handle(HttpExchange exchange) throws IOException {
    Answer answer;
    try {
      answer = answer(exchange);
    } catch (RuntimeException e) {
      violations.add(exchange.getRequestURI() + ": " + e);
      answer = error(400, "M_UNKNOWN");
    } catch (InterruptedException closing) {
      return;
    }
    byte[] body = answer.body().toString().getBytes(UTF_8);
    exchange.sendResponseHeaders(answer.status(), body.length);
    try (exchange) {
      exchange.getResponseBody().write(body);
    }
  }

  private Answer answer(HttpExchange exchange) throws IOException, InterruptedException {
    if (down) {
      return error(503, "M_UNKNOWN");
    } else if (!("Bearer " + TOKEN)
        .equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
      return error(401, "M_UNKNOWN_TOKEN");
    }
    String raw = exchange.getRequestURI().getRawPath().replaceFirst("^/_matrix/client/v3/", "");
    List<String> path = Stream.of(raw.split("/", -1)).map(FakeMatrixApi::decode).toList();
    Map<String, String> query =
        Stream.ofNullable(exchange.getRequestURI().getRawQuery())
            .flatMap(text -> Stream.of(text.split("&", -1)))
            .map(pair -> pair.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> decode(pair[1])));
    JsonNode body = Json.mapper().readTree(exchange.getRequestBody());
    JsonNode filter = Json.mapper().readTree(query.getOrDefault("filter", "{}"));
    String call = exchange.getRequestMethod() + " " + path.get(0);
    synchronized (state) {
      return switch (call) {
        case "GET account" -> ok(Map.of("user_id", BOT));
        case "GET sync" -> {
          JsonNode batch =
              query.containsKey("since")
                  ? state.sync(at(query, "since"), filter, Long.parseLong(query.get("timeout")))
                  : state.firstSync(filter);
          yield down ? error(503, "M_UNKNOWN") : new Answer(200, batch);
        }
        case "GET joined_rooms" ->
            ok(
                Map.of(
                    "joined_rooms",
                    state.rooms.stream().filter(state::hasBot).map(r -> r.id).toList()));
        case "POST join" -> join(path.get(1));
        case "POST createRoom" -> {
          FakeRoom room = state.room("", it -> it.direct = body.path("is_direct").asBoolean());
          body.path("invite").forEach(user -> room.members.add(user.asText()));
          state.join(room);
          yield ok(Map.of("room_id", room.id));
        }
        case "GET rooms", "PUT rooms" -> inRoom(call.substring(0, 3), path, query, filter, body);
        default -> throw new IllegalArgumentException("no such call");
      };
    }
  }

  private Answer join(String name) {
    for (FakeRoom room : state.rooms) {
      if (room.id.equals(name) || room.alias.equals(name)) {
        if ((room.inviteOnly || room.direct) && room.invitedAt == 0 && !state.hasBot(room)) {
          return error(403, "M_FORBIDDEN");
        }
        state.join(room);
        return ok(Map.of("room_id", room.id));
      }
    }
    return error(404, "M_NOT_FOUND");
  }

  private Answer inRoom(
      String method, List<String> path, Map<String, String> query, JsonNode filter, JsonNode body) {
    FakeRoom room =
        state.rooms.stream().filter(it -> it.id.equals(path.get(1))).findAny().orElseThrow();
    if (!state.hasBot(room)) {
      return error(403, "M_FORBIDDEN");
    }
    return switch (method + " " + String.join("/", path.subList(2, Math.min(4, path.size())))) {
      case "PUT send/m.room.message" -> send(room, path.get(4), body);
      case "GET state/m.room.encryption" ->
          room.encrypted
              ? ok(Map.of("algorithm", "m.megolm.v1.aes-sha2"))
              : error(404, "M_NOT_FOUND");
      case "GET joined_members" ->
          ok(
              Map.of(
                  "joined",
                  room.members.stream().collect(Collectors.toMap(it -> it, it -> Map.of()))));
      case "GET messages" -> {
        require(query.get("dir").equals("f"), "a gap is read forwards");
        var all = room.between(at(query, "from"), at(query, "to"), filter.path("types"));
        var page = all.subList(0, Math.min(FakeHomeserver.PAGE, all.size()));
        var answer = json(Map.of("chunk", page.stream().map(FakeRoom.Stored::event).toList()));
        if (!page.isEmpty()) {
          answer.put("end", "s" + page.get(page.size() - 1).position());
        }
        yield new Answer(200, answer);
      }
      default -> throw new IllegalArgumentException("no such call");
    };
  }

  /** Every fourth attempt meets the rate limit. */
  private Answer send(FakeRoom room, String transaction, JsonNode content) {
    require(content.path("msgtype").asText().equals("m.notice"), "a bot sends notices");
    require(content.has("m.mentions"), "without m.mentions, any name in the text alerts");
    require(content.toString().getBytes(UTF_8).length < 65_000, "the event is too large");
    String key = room.id + transaction;
    if (!transactions.containsKey(key)) {
      if (room.botMuted) {
        return error(403, "M_FORBIDDEN");
      } else if (++sends % 4 == 0) {
        return new Answer(
            429, json(Map.of("errcode", "M_LIMIT_EXCEEDED", "retry_after_ms", LIMIT_MILLIS)));
      }
      transactions.put(key, state.add(room, BOT, "m.room.message", content).path("event_id"));
    }
    return ok(Map.of("event_id", transactions.get(key)));
  }

  private static void require(boolean holds, String rule) {
    if (!holds) {
      throw new IllegalArgumentException(rule);
    }
  }

  private static int at(Map<String, String> query, String token) {
    return Integer.parseInt(query.get(token).substring(1));
  }

  private static String decode(String text) {
    return URLDecoder.decode(text, UTF_8);
  }

  private static Answer ok(Map<String, ?> body) {
    return new Answer(200, json(body));
  }

  private static Answer error(int status, String code) {
    return new Answer(status, json(Map.of("errcode", code)));
  }
}

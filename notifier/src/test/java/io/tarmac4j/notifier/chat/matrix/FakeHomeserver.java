package io.tarmac4j.notifier.chat.matrix;

import static io.tarmac4j.notifier.chat.matrix.MatrixApi.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.notifier.chat.matrix.FakeRoom.Stored;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The state of a homeserver, with Synapse's awkward habits: a join replays history, a sync without
 * {@code since} is cached, and a timeline has gaps. {@link FakeMatrixApi} serves it.
 */
final class FakeHomeserver {
  static final String BOT = "@tarmac:hs.test";

  /** Far below what the bot asks for, so that there are gaps. */
  static final int PAGE = 3;

  final List<FakeRoom> rooms = new ArrayList<>();
  private final Map<String, JsonNode> firstSyncs = new HashMap<>();
  private int position;

  /** Makes the next sync give every event again. */
  boolean repeatsOnce;

  /** Changes the state in one step, which no request sees half of. */
  synchronized void change(Runnable change) {
    change.run();
    notifyAll();
  }

  synchronized FakeRoom room(String alias, Consumer<FakeRoom> setUp) {
    var room = new FakeRoom("!r" + rooms.size() + ":hs.test", alias);
    rooms.add(room);
    change(() -> setUp.accept(room));
    return room;
  }

  synchronized FakeRoom directRoom(String user) {
    return rooms.stream()
        .filter(room -> room.direct && room.members.contains(user))
        .findFirst()
        .orElseGet(
            () ->
                room(
                    "",
                    room -> {
                      room.direct = true;
                      room.members.add(user);
                      invite(room);
                    }));
  }

  synchronized void invite(FakeRoom room) {
    change(() -> room.invitedAt = ++position);
  }

  synchronized void join(FakeRoom room) {
    if (room.members.add(BOT)) {
      membership(room, "join");
      room.joinedAt = position;
      room.invitedAt = 0;
    }
  }

  synchronized void kick(FakeRoom room) {
    room.members.remove(BOT);
    membership(room, "leave");
    room.kickedAt = position;
  }

  synchronized boolean hasBot(FakeRoom room) {
    return room.members.contains(BOT);
  }

  void say(FakeRoom room, String sender, String text) {
    add(room, sender, "m.room.message", json(Map.of("msgtype", "m.text", "body", text)));
  }

  synchronized ObjectNode add(FakeRoom room, String sender, String type, JsonNode content) {
    var event =
        json(
            Map.of(
                "type", type, "sender", sender, "content", content, "event_id", "$" + ++position));
    room.events.add(new Stored(position, event));
    notifyAll();
    return event;
  }

  /** The content of each message that the bot has sent there. */
  synchronized List<JsonNode> sent(FakeRoom room) {
    return room.events.stream()
        .map(Stored::event)
        .filter(it -> it.path("sender").asText().equals(BOT) && it.path("content").has("body"))
        .map(event -> event.path("content"))
        .toList();
  }

  /** The lines of those messages. */
  List<String> heard(FakeRoom room) {
    return sent(room).stream().flatMap(it -> it.path("body").asText().lines()).toList();
  }

  /** The bot's lines in direct rooms with this user. */
  synchronized List<String> heardBy(String user) {
    var direct = rooms.stream().filter(room -> room.direct && room.members.contains(user));
    return direct.flatMap(room -> heard(room).stream()).toList();
  }

  synchronized JsonNode firstSync(JsonNode filter) {
    return firstSyncs.computeIfAbsent(filter.toString(), any -> batch(0, filter));
  }

  @SuppressWarnings("WaitNotInLoop") // A long poll may end early, with nothing.
  synchronized JsonNode sync(int since, JsonNode filter, long timeout) throws InterruptedException {
    if (since == position && timeout > 0 && !repeatsOnce) {
      wait(timeout);
    }
    int from = repeatsOnce ? 0 : since;
    repeatsOnce = false;
    return batch(from, filter);
  }

  private JsonNode batch(int since, JsonNode filter) {
    ObjectNode batch = json(Map.of("next_batch", "s" + position));
    int limit = Math.min(PAGE, filter.at("/room/timeline/limit").asInt(10));
    for (FakeRoom room : rooms) {
      if (room.members.contains(BOT)) {
        int from = room.joinedAt > since ? 0 : since;
        var all = room.between(from, position, filter.at("/room/timeline/types"));
        var shown = all.subList(Math.max(0, all.size() - limit), all.size());
        var timeline =
            Map.of(
                "events",
                shown.stream().map(Stored::event).toList(),
                "limited",
                shown.size() < all.size(),
                "prev_batch",
                "s" + (shown.isEmpty() ? position : shown.get(0).position() - 1));
        batch.withObject("/rooms/join").set(room.id, json(Map.of("timeline", timeline)));
      } else if (room.invitedAt > since) {
        var content = Map.of("membership", "invite", "is_direct", room.direct);
        var event = Map.of("type", "m.room.member", "state_key", BOT, "content", content);
        var state = json(Map.of("invite_state", Map.of("events", List.of(event))));
        batch.withObject("/rooms/invite").set(room.id, state);
      } else if (room.kickedAt > since) {
        batch.withObject("/rooms/leave").putObject(room.id);
      }
    }
    return batch;
  }

  private void membership(FakeRoom room, String state) {
    add(room, BOT, "m.room.member", json(Map.of("membership", state))).put("state_key", BOT);
  }
}

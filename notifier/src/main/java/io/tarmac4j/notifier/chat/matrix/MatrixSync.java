package io.tarmac4j.notifier.chat.matrix;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.model.concurrent.Caches;
import io.tarmac4j.model.config.Channel;
import io.tarmac4j.notifier.chat.Announcement;
import io.tarmac4j.notifier.chat.ChatMessage;
import io.tarmac4j.notifier.chat.ChatUser;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the rooms' timelines, and passes on each message said since the bot came, once. */
final class MatrixSync {
  static final String CANNOT_READ =
      "I cannot read encrypted messages, so I take no commands in this room.";
  private static final Logger LOG = LoggerFactory.getLogger(MatrixSync.class);

  /** Under the REST client's time-out. */
  private static final Duration LONG_POLL = Duration.ofSeconds(20);

  private static final Duration WHILE_JOINING = Duration.ofSeconds(2);

  private final MatrixApi api;
  private final MatrixRooms rooms;
  private final Consumer<ChatMessage> listener;
  private final Set<String> seen = Collections.newSetFromMap(Caches.recent());
  private final Set<String> knownEncrypted = Collections.newSetFromMap(Caches.recent());
  private @Nullable String since;

  MatrixSync(MatrixApi api, MatrixRooms rooms, Consumer<ChatMessage> listener) {
    this.api = api;
    this.rooms = rooms;
    this.listener = listener;
  }

  /** Reads one batch, waiting for it if asked to. After a failure the same batch is read again. */
  void next(boolean wait) throws IOException {
    String bot = api.userId();
    String from = since;
    if (from == null) {
      // Before any join, so that nothing said after the join is missed.
      JsonNode first = api.firstSync();
      String end = MatrixApi.required(first, "next_batch");
      invitations(first, bot);
      since = end;
      rooms.joinAll();
      return;
    }
    Duration longest = rooms.joinAll() ? LONG_POLL : WHILE_JOINING;
    JsonNode batch = api.sync(from, wait ? longest : Duration.ZERO);
    batch.at("/rooms/leave").fieldNames().forEachRemaining(rooms::left);
    invitations(batch, bot);
    for (var room : batch.at("/rooms/join").properties()) {
      for (JsonNode event : sinceJoin(room.getKey(), room.getValue().path("timeline"), from, bot)) {
        String id = event.path("event_id").asText();
        if (!seen.contains(id)) {
          on(room.getKey(), event, bot);
          seen.add(id);
        }
      }
    }
    since = MatrixApi.required(batch, "next_batch");
  }

  /** Accepts direct chats, and no invitation to a room that is not configured. */
  private void invitations(JsonNode batch, String bot) throws IOException {
    for (var room : batch.at("/rooms/invite").properties()) {
      rooms.invited();
      for (JsonNode event : room.getValue().at("/invite_state/events")) {
        if (event.path("state_key").asText().equals(bot)
            && event.at("/content/is_direct").asBoolean()) {
          unlessRefused(() -> api.join(room.getKey()));
        }
      }
    }
  }

  /** A room's new events, with any gap filled, from the bot's latest join on. */
  private List<JsonNode> sinceJoin(String room, JsonNode timeline, String from, String bot)
      throws IOException {
    var events = new ArrayList<JsonNode>();
    timeline.path("events").forEach(events::add);
    if (timeline.path("limited").asBoolean() && events.stream().noneMatch(e -> isJoin(e, bot))) {
      String to = timeline.path("prev_batch").asText();
      unlessRefused(() -> events.addAll(0, api.gap(room, from, to)));
    }
    for (int i = events.size() - 1; i > 0; i--) {
      if (isJoin(events.get(i), bot)) {
        return events.subList(i, events.size());
      }
    }
    return events;
  }

  /** A change of display name is a join event too, but one that follows a join. */
  private static boolean isJoin(JsonNode event, String bot) {
    return event.path("type").asText().equals("m.room.member")
        && event.path("state_key").asText().equals(bot)
        && event.at("/content/membership").asText().equals("join")
        && !event.at("/unsigned/prev_content/membership").asText().equals("join");
  }

  private void on(String room, JsonNode event, String bot) throws IOException {
    String type = event.path("type").asText();
    String sender = event.path("sender").asText();
    if (type.startsWith("m.room.encrypt") || (isJoin(event, bot) && api.isEncrypted(room))) {
      if (!knownEncrypted.contains(room)) {
        var notice = MatrixText.notice(style -> new Announcement("", List.of(CANNOT_READ)));
        unlessRefused(() -> api.send(room, "encrypted", notice));
        knownEncrypted.add(room);
      }
    } else if (type.equals("m.room.message") && !sender.equals(bot)) {
      Optional<String> text = MatrixText.said(event.path("content"), bot);
      boolean direct = text.isPresent() && rooms.isDirect(room, sender);
      if (text.isPresent() && (direct || rooms.isConfigured(room))) {
        var user = new ChatUser(Channel.MATRIX, sender, sender, sender);
        listener.accept(
            new ChatMessage(user, room, direct, text.get(), event.path("event_id").asText()));
      }
    }
  }

  private interface Call {
    void run() throws IOException;
  }

  /** One room's refusal must not keep the bot from reading the others. */
  private static void unlessRefused(Call call) throws IOException {
    try {
      call.run();
    } catch (MatrixApi.Refusal e) {
      LOG.debug("Matrix: refused: {}", e.getMessage());
    }
  }
}

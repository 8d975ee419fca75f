package io.tarmac4j.notifier.chat.matrix;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.model.concurrent.Backoff;
import io.tarmac4j.model.concurrent.Caches;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the bot in the configured rooms, finds rooms for direct messages, and speaks in both. */
final class MatrixRooms {
  private static final Logger LOG = LoggerFactory.getLogger(MatrixRooms.class);
  private static final Backoff REJOIN = new Backoff(Duration.ofSeconds(1), Duration.ofMinutes(2));

  /** One configured room. Its id is empty until the first join. */
  private static final class Room {
    private volatile String id = "";
    private volatile boolean joined;
    private volatile String trouble = "";
    private volatile String muted = "";
    private volatile Instant nextJoin = Instant.MIN;
    private int attempts;
  }

  private final MatrixApi api;
  private final Map<String, Room> rooms = new LinkedHashMap<>();
  private final Map<String, String> directRooms = Caches.recent();

  MatrixRooms(MatrixApi api, Collection<String> names) {
    this.api = api;
    names.forEach(name -> rooms.put(name, new Room()));
  }

  List<String> names() {
    return List.copyOf(rooms.keySet());
  }

  /** Joins the rooms that are due, and says whether the bot is in them all. */
  boolean joinAll() throws IOException {
    for (var room : rooms.entrySet()) {
      join(room.getKey(), room.getValue());
    }
    return rooms.values().stream().allMatch(room -> room.joined);
  }

  /** The delay grows, so that a bot that is kicked does not keep rushing back. */
  private void join(String name, Room room) throws IOException {
    synchronized (room) {
      if (room.joined || Instant.now().isBefore(room.nextJoin)) {
        return;
      }
      try {
        room.id = api.join(name);
        room.joined = true;
        room.trouble = "";
        LOG.info("Matrix: joined {}", name);
      } catch (MatrixApi.Refusal e) {
        String advice = e.status() == 403 ? "; invite " + api.userId() : "";
        note(room, "cannot join " + name + ": " + e.getMessage() + advice);
      }
      room.nextJoin = Instant.now().plus(REJOIN.delay(++room.attempts));
    }
  }

  void left(String id) {
    directRooms.values().remove(id);
    rooms.forEach(
        (name, room) -> {
          if (room.id.equals(id)) {
            room.joined = false;
            note(room, "removed from " + name);
          }
        });
  }

  /** An invitation does not name the room's aliases, so it may be to any of them. */
  void invited() {
    rooms.values().forEach(room -> room.nextJoin = Instant.MIN);
  }

  boolean isAt(String name, String id) {
    Room room = rooms.get(name);
    return room != null && room.id.equals(id);
  }

  boolean isConfigured(String id) {
    return rooms.values().stream().anyMatch(room -> room.id.equals(id));
  }

  /** Whether only the bot and this user are in a room that is not configured. */
  boolean isDirect(String id, String user) throws IOException {
    List<String> members = isConfigured(id) ? List.of() : api.members(id);
    boolean direct = members.size() == 2 && members.contains(user);
    if (direct) {
      directRooms.put(user, id);
    }
    return direct;
  }

  List<String> encrypted() throws IOException {
    var names = new ArrayList<String>();
    for (var room : rooms.entrySet()) {
      if (api.isEncrypted(room.getValue().id)) {
        names.add(room.getKey());
      }
    }
    return names;
  }

  Optional<String> trouble(String name) {
    return Optional.ofNullable(rooms.get(name))
        .map(room -> room.trouble.isEmpty() ? room.muted : room.trouble)
        .filter(why -> !why.isEmpty());
  }

  void say(String name, String key, ObjectNode content) throws IOException {
    Room room = rooms.get(name);
    if (room == null) {
      throw new IllegalArgumentException("no room " + name);
    }
    join(name, room);
    if (!room.trouble.isEmpty()) {
      throw new IOException(room.trouble);
    }
    try {
      api.send(room.id, key, content);
      room.muted = "";
    } catch (MatrixApi.Refusal e) {
      if (e.status() == 400 || e.status() == 413) {
        throw new IllegalStateException(name + " will never take a message: " + e.getMessage(), e);
      }
      // The bot may have been kicked, which a run that does not sync learns only here.
      room.joined = false;
      room.muted = "cannot speak in " + name + ": " + e.getMessage();
      throw new IOException(room.muted);
    }
  }

  /** Says something to one user, in a room that the two share, or else in a new one. */
  void tell(String user, String key, ObjectNode content) throws IOException {
    api.send(directRoom(user), key, content);
  }

  private synchronized String directRoom(String user) throws IOException {
    String known = directRooms.get(user);
    // A user who has yet to accept the bot's invitation is no member.
    if (known != null && List.of(user, api.userId()).containsAll(api.members(known))) {
      return known;
    }
    joinAll();
    for (String id : api.joinedRooms()) {
      if (isDirect(id, user)) {
        return id;
      }
    }
    String created = api.createDirectRoom(user);
    directRooms.put(user, created);
    return created;
  }

  private static void note(Room room, String trouble) {
    if (!trouble.equals(room.trouble)) {
      LOG.warn("Matrix: {}", trouble);
    }
    room.trouble = trouble;
  }
}

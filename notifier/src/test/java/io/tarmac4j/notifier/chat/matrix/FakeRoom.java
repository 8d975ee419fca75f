package io.tarmac4j.notifier.chat.matrix;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A room of the {@link FakeHomeserver}, which guards it. */
final class FakeRoom {
  /** An event, with its place in the server's one stream. */
  record Stored(int position, JsonNode event) {}

  final String id;
  final String alias;
  final Set<String> members = new HashSet<>();
  final List<Stored> events = new ArrayList<>();
  boolean inviteOnly;
  boolean direct;
  boolean encrypted;
  boolean botMuted;

  /** The stream positions of the bot's latest invitation, join and removal; 0 for none. */
  int invitedAt;

  int joinedAt;
  int kickedAt;

  FakeRoom(String id, String alias) {
    this.id = id;
    this.alias = alias;
  }

  List<Stored> between(int after, int upTo, JsonNode types) {
    var wanted = new HashSet<String>();
    types.forEach(type -> wanted.add(type.asText()));
    return events.stream()
        .filter(it -> it.position() > after && it.position() <= upTo)
        .filter(it -> wanted.contains(it.event().path("type").asText()))
        .toList();
  }
}

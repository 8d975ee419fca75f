package io.tarmac4j.model.messages;

import java.util.List;

/**
 * A landing's place among the public proposals that one push landed, or among its private ones, so
 * that chat can cut a long push short. Only the last landing has the lists.
 *
 * @param position counted from 1
 * @param proposals all of them, in order
 * @param askers those who asked to land any of them
 */
public record Push(int position, int size, List<String> proposals, List<Asker> askers) {
  /** Gives each of these landings its place, unless there is only one. */
  public static void number(List<Event.Builder> landings) {
    int size = landings.size();
    if (size < 2) {
      return;
    }
    for (int i = 0; i < size - 1; i++) {
      landings.get(i).push(new Push(i + 1, size, List.of(), List.of()));
    }
    List<Event> events = landings.stream().map(Event.Builder::build).toList();
    var proposals = events.stream().map(event -> String.valueOf(event.proposal())).toList();
    var askers = events.stream().flatMap(event -> event.allAskers().stream()).distinct().toList();
    landings.get(size - 1).push(new Push(size, size, proposals, askers));
  }
}

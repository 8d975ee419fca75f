package io.tarmac4j.notifier.testing;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.messages.Event;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** Events as the router would publish them. */
public final class Events {
  public static final String TARGET = "git:widget";
  public static final String COMMIT = "1a2b3c4d".repeat(5);
  public static final Change CHANGE = new Change("fix-42", null, "f".repeat(40), Instant.EPOCH);

  private Events() {}

  /** An event about the target, with a fresh id. */
  public static Event.Builder of(Event.Type type) {
    return Event.of(UUID.randomUUID().toString(), type, TARGET, Instant.now());
  }

  /** An event about {@link #CHANGE}. */
  public static Event.Builder about(Event.Type type) {
    return of(type).about(CHANGE, false);
  }

  /** Ada's landing of these files on main. */
  public static Event.Builder landed(String message, String... files) {
    return about(Event.Type.LANDED).landing(landing(true, message, files));
  }

  /** How {@link #CHANGE} came to be in trunk. */
  public static Landing landing(boolean byBot, String message, String... files) {
    int dirs = (int) Stream.of(files).map(f -> f.replaceAll("[^/]*$", "")).distinct().count();
    var ada = Person.of("Ada", "ada@example.org");
    return new Landing(
        CHANGE, COMMIT, byBot, "main", ada, message, List.of(files), files.length, dirs, List.of());
  }
}

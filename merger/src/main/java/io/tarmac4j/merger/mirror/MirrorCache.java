package io.tarmac4j.merger.mirror;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/** The mirrors that are open. Those of quiet targets are closed, so that they cost no memory. */
public final class MirrorCache implements AutoCloseable {
  private static final Duration IDLE = Duration.ofMinutes(10);

  private record Opened(Mirror mirror, Instant used) {}

  private final Map<Path, Opened> opened = new HashMap<>();
  private final MirrorGc gc = new MirrorGc();

  /** The mirror in a directory, for one job. */
  public synchronized Mirror in(Path directory, Target target, Branch trunk) throws IOException {
    Opened known = opened.remove(directory);
    Mirror mirror;
    if (known != null && known.mirror().isIntact()) {
      mirror = known.mirror();
    } else {
      if (known != null) {
        known.mirror().close();
      }
      mirror = Mirror.open(directory);
    }
    mirror.follow(trunk, target.find(Keys.HISTORY_DEPTH).orElse(0));
    opened.put(directory, new Opened(mirror, Instant.now()));
    return mirror;
  }

  /** Packs and prunes a mirror in the background, if that is due. */
  public void tidy(Mirror mirror) {
    // What the open mirror remembers may have been pruned.
    gc.startIfDue(mirror.directory(), () -> closeIf(entry -> entry.mirror().equals(mirror)));
  }

  /** Closes the mirrors that no job has asked for lately. */
  public void closeIdle() {
    Instant limit = Instant.now().minus(IDLE);
    closeIf(entry -> entry.used().isBefore(limit));
  }

  @Override
  public void close() {
    gc.finish();
    closeIf(entry -> true);
  }

  private synchronized void closeIf(Predicate<Opened> unwanted) {
    for (Opened entry : opened.values().stream().filter(unwanted).toList()) {
      opened.remove(entry.mirror().directory());
      entry.mirror().close();
    }
  }
}

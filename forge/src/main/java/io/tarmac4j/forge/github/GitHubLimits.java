package io.tarmac4j.forge.github;

import io.tarmac4j.forge.pulls.CacheFiles;
import io.tarmac4j.forge.rest.RestRequest;
import io.tarmac4j.forge.rest.Throttle;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Sha256;
import io.tarmac4j.model.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one account within GitHub's limits on writes: 80 a minute and 500 an hour. Statuses stop
 * early, so that the rest is left for answers and verdicts. A file keeps the count between runs.
 */
final class GitHubLimits extends Throttle {
  /** Positions in the queue are shown while fewer writes than this were made in the last hour. */
  static final int FOR_POSITIONS = 50;

  /** The same for a status that says why a request waits. */
  static final int FOR_WAITS = 300;

  /** The same for any status. */
  static final int FOR_STATUSES = 400;

  private static final int WRITES_A_MINUTE = 70;
  private static final Logger LOG = LoggerFactory.getLogger(GitHubLimits.class);
  private static final Map<Path, GitHubLimits> SHARED = new ConcurrentHashMap<>();

  private final Path file;
  private List<Long> writes = List.of();

  private GitHubLimits(Path file) {
    this.file = file;
  }

  /** The limits that all of this account's targets share. */
  static GitHubLimits of(Config config, String account) {
    Path file =
        config.dirs().cache().resolve("github-writes-1").resolve(Sha256.of(List.of(account)));
    return SHARED.computeIfAbsent(file, GitHubLimits::new);
  }

  synchronized int writesInLastHour() {
    long start = instant().minus(Duration.ofHours(1)).getEpochSecond();
    List<Long> stored = load();
    writes =
        (stored.containsAll(writes) ? stored : writes).stream().filter(it -> it >= start).toList();
    return writes.size();
  }

  @Override
  protected void before(RestRequest request) {
    if (!request.method().equals("GET") && !request.uri().getPath().endsWith("/access_tokens")) {
      pace(WRITES_A_MINUTE);
      count();
    }
  }

  private synchronized void count() {
    writesInLastHour();
    writes = Stream.concat(writes.stream(), Stream.of(instant().getEpochSecond())).toList();
    try {
      CacheFiles.replace(
          file, writes.stream().map(String::valueOf).collect(Collectors.joining("\n")));
    } catch (IOException e) {
      LOG.debug("Cannot write {}: {}", file, ErrorMessages.describe(e));
    }
  }

  /** Other processes on this machine write to the same file. */
  private List<Long> load() {
    try {
      return Files.readAllLines(file).stream().map(Long::valueOf).toList();
    } catch (IOException | NumberFormatException none) {
      return List.of();
    }
  }
}

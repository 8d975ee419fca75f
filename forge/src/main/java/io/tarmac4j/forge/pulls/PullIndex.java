package io.tarmac4j.forge.pulls;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Sha256;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The repository's open requests, kept current by asking only for those that have changed. It is a
 * cache: a file keeps it between runs, and losing that only costs requests.
 */
final class PullIndex {
  private static final Logger LOG = LoggerFactory.getLogger(PullIndex.class);

  /** A deleted request, or a change in someone's rights, shows in no list of changes. */
  private static final Duration RELIST = Duration.ofDays(1);

  private static final int SMALLEST_PAGE = 20;

  /** The bot saw this head at this time, when there was no comment after {@code lastComment}. */
  record Sighting(String head, long lastComment, Instant time) {}

  /**
   * A request.
   *
   * @param proposal what it was last read as; null if it is not for this target
   * @param obstacle what kept its approval from the queue then
   * @param editedBy the request's time of change when its present description was first seen, if it
   *     was seen with another before
   * @param unread whether it must be read again
   * @param unserved whether the next poll must look at it
   */
  record Row(
      PullRequest request,
      Instant listedAt,
      @Nullable Proposal proposal,
      @Nullable String obstacle,
      @Nullable Sighting sighting,
      @Nullable Instant editedBy,
      boolean unread,
      boolean unserved) {
    /**
     * The latest time at which the description can have been edited, if it is known to have been.
     */
    @Nullable Instant editedBy(PullRequest later) {
      return later.description().equals(request.description()) ? editedBy : later.updatedAt();
    }
  }

  record Stored(String settings, Instant listedAt, Instant cursor, List<Row> rows) {}

  private final PullContext context;
  private final Path file;
  private final Map<Long, Row> rows = new ConcurrentSkipListMap<>();
  private @Nullable String settings;
  private Instant listedAt = Instant.EPOCH;
  private Instant cursor = Instant.EPOCH;

  PullIndex(PullContext context) {
    this.context = context;
    this.file =
        context
            .config()
            .dirs()
            .cache()
            .resolve("pulls-1")
            .resolve(context.target().fileName() + ".json");
  }

  /** Asks the forge what has changed, and returns the forge's time. */
  synchronized Instant refresh() {
    load();
    PullApi api = context.api();
    String now = settings();
    boolean whole = !now.equals(settings) || cursor.isAfter(listedAt.plus(RELIST));
    PullApi.Listing listing =
        whole ? listOpen(api) : api.listChangedSince(cursor.minus(api.listingLag()));
    if (whole) {
      rows.keySet()
          .retainAll(
              listing.requests().stream().map(PullRequest::number).collect(Collectors.toSet()));
      listedAt = listing.time();
      settings = now;
    }
    cursor = listing.time();

    listing.requests().forEach(request -> changed(request, new HashSet<>()));
    return cursor;
  }

  synchronized List<PullRequest> openRequests() {
    return rows.values().stream().map(Row::request).filter(PullRequest::isOpen).toList();
  }

  synchronized List<Row> rows() {
    return List.copyOf(rows.values());
  }

  /** As {@link #rows}, without waiting for a refresh that is under way. */
  List<Row> rowsIfLoaded() {
    return List.copyOf(rows.values());
  }

  synchronized @Nullable Row row(long number) {
    load();
    return rows.get(number);
  }

  /**
   * Stores what a row was read as, unless it has been listed again meanwhile.
   *
   * @param state null if the request is gone, or not for this target
   * @param servedAt the forge's time, if the reader has also done all that a poll must
   */
  synchronized void read(Row row, @Nullable PullState state, @Nullable Instant servedAt) {
    long number = row.request().number();
    Row present = rows.get(number);
    if (present == null) {
      return;
    }
    // Checks and protection change without the request changing, so an approved one is always read.
    boolean again =
        !present.listedAt().equals(row.listedAt())
            || (state != null
                && ((state.request().isOpen() && state.approvals().standing().isPresent())
                    || !state.approvals().unanswered().isEmpty()));
    Sighting seen = present.sighting();
    if (state != null
        && servedAt != null
        && (seen == null || !seen.head().equals(state.request().head()))) {
      long last =
          state.history().activity.comments().stream()
              .mapToLong(PullActivity.Comment::id)
              .max()
              .orElse(0);
      seen = new Sighting(state.request().head(), last, servedAt);
    }
    boolean unserved = again || (servedAt == null && present.unserved());
    if (!unserved && !present.request().isOpen()) {
      rows.remove(number);
    } else {
      rows.put(
          number,
          new Row(
              present.request(),
              present.listedAt(),
              state == null ? null : state.proposal(),
              state == null ? null : state.obstacle(),
              seen,
              present.editedBy(),
              again,
              unserved));
    }
  }

  synchronized void save() {
    var stored = new Stored(Objects.toString(settings, ""), listedAt, cursor, rows());
    try {
      CacheFiles.replace(file, Json.write(stored));
    } catch (IOException e) {
      LOG.warn("Cannot write {}: {}", file, ErrorMessages.describe(e));
    }
  }

  /** A request that closes between two pages hides another, so the list is then read again. */
  private static PullApi.Listing listOpen(PullApi api) {
    PullApi.Listing first = api.listOpen();
    if (first.requests().size() < SMALLEST_PAGE
        || api.listChangedSince(first.time().minus(api.listingLag())).requests().stream()
            .allMatch(PullRequest::isOpen)) {
      return first;
    }
    var both = new ArrayList<>(first.requests());
    both.addAll(api.listOpen().requests());
    return new PullApi.Listing(both, first.time());
  }

  /** Marks a request, and those stacked on it, whose place depends on it. */
  private void changed(PullRequest request, Set<Long> visited) {
    if (!visited.add(request.number())) {
      return;
    }
    Row old = rows.get(request.number());
    rows.put(
        request.number(),
        new Row(
            request,
            cursor,
            old == null ? null : old.proposal(),
            old == null ? null : old.obstacle(),
            old == null ? null : old.sighting(),
            old == null ? null : old.editedBy(request),
            true,
            true));
    if (request.fork() == null && !context.isATrunk(request.branch())) {
      openRequests().stream()
          .filter(other -> other.base().equals(request.branch()))
          .forEach(other -> changed(other, visited));
    }
  }

  private void load() {
    if (settings != null) {
      return;
    }
    settings = "";
    try {
      Stored stored = Json.read(Files.readString(file), Stored.class);
      stored.rows().forEach(row -> rows.put(row.request().number(), row));
      listedAt = stored.listedAt();
      cursor = stored.cursor();
      settings = stored.settings();
    } catch (IOException | MalformedException e) {
      LOG.debug("Not using {}: {}", file, ErrorMessages.describe(e));
    }
  }

  /** What a row's reading depends on, besides the forge. */
  private String settings() {
    Target target = context.target();
    return Sha256.of(
        List.of(
            context.trunk(),
            new TreeSet<>(context.otherTrunks()),
            target.find(PullProvider.FORGE_URL),
            target.find(PullProvider.FORGE_LANDERS),
            target.find(PullProvider.LAND_LABEL),
            target.get(PullProvider.LAND_ON_REVIEW)));
  }
}

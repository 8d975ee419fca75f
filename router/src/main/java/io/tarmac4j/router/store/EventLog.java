package io.tarmac4j.router.store;

import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.RowMapper;

/** What has happened to each target, with the logs of its builds. */
public record EventLog(Database database) {
  private static final Duration EVENTS_KEPT = Duration.ofDays(90);
  static final Duration LOGS_KEPT = Duration.ofDays(30);
  private static final int MOST_EVENTS = 10_000;
  private static final int MOST_LOGS = 1_000;

  /** A landing or a rejection, and how long after its approval it came. */
  public record Point(Instant time, boolean landed, Duration waited) {}

  /** Records an event, except for "drained". */
  public void add(Handle transaction, Event event) {
    if (event.type() == Event.Type.DRAINED) {
      return;
    }
    transaction
        .createUpdate(
            "INSERT INTO history (target, at, type, job, is_private, waited, body, proposal)"
                + " VALUES (?, ?, ?, ?, ?, ?, ?, ?)")
        .bind(0, event.target())
        .bind(1, event.time().toEpochMilli())
        .bind(2, event.type().toString())
        .bind(3, event.job())
        .bind(4, event.isPrivate())
        .bind(5, waited(event).map(Duration::toMillis).orElse(null))
        .bind(6, Json.write(event))
        .bind(7, requireNonNullElse(event.proposal(), ""))
        .execute();
  }

  public void add(Handle transaction, BuildLog log) {
    transaction.execute(
        "INSERT INTO logs (job, target, at, body) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING",
        log.job(),
        log.target(),
        log.time().toEpochMilli(),
        Json.write(log));
  }

  /** Notes that the job's log is of a build in which this tree passed. */
  public void verified(Handle transaction, String job, String tree) {
    transaction.execute("UPDATE logs SET tree = ? WHERE job = ?", tree, job);
  }

  /** Shares the log of the build in which a tree passed with the job that pushed it. */
  public void pushed(Handle transaction, String target, String tree, String job) {
    transaction.execute(
        "UPDATE logs SET pushed_by = ?, tree = NULL WHERE job ="
            + " (SELECT job FROM logs WHERE target = ? AND tree = ? ORDER BY at DESC LIMIT 1)",
        job,
        target,
        tree);
  }

  /** For a landing or a rejection, the time since the approval. */
  public static Optional<Duration> waited(Event event) {
    Change change = event.change();
    boolean verdict = event.type() == Event.Type.LANDED || event.type() == Event.Type.REJECTED;
    if (!verdict || change == null || change.approvedAt().equals(Instant.EPOCH)) {
      return Optional.empty();
    }
    Duration waited = Duration.between(change.approvedAt(), event.time());
    return Optional.of(waited.isNegative() ? Duration.ZERO : waited);
  }

  /** A target's latest events except "queued", newest first. */
  public List<Event> latest(String target, boolean withPrivate, int most) {
    String sql = "SELECT body FROM history WHERE target = ? AND (? OR NOT is_private)";
    return database.select(
        Event.class,
        sql + " AND type <> 'queued' ORDER BY id DESC LIMIT ?",
        target,
        withPrivate,
        most);
  }

  /** A proposal's latest events, private or not, newest first. */
  public List<Event> about(String target, String proposal, int most) {
    String sql =
        "SELECT body FROM history WHERE id IN (SELECT id FROM history WHERE target = ? AND proposal = ?"
            + " UNION ALL SELECT id FROM history WHERE target = ? AND proposal IS NULL"
            + " AND replace(body, ?, '') <> body) ORDER BY id DESC LIMIT ?";
    String field = "\"proposal\":" + quoted(proposal);
    return database.select(Event.class, sql, target, proposal, target, field, most).stream()
        .filter(event -> proposal.equals(event.proposal()))
        .toList();
  }

  /** A target's latest rejections since a time. */
  public List<Event> rejections(String target, boolean withPrivate, Instant from, int most) {
    String sql =
        "SELECT body FROM history WHERE target = ? AND (? OR NOT is_private)"
            + " AND type = 'rejected' AND at >= ? ORDER BY id DESC LIMIT ?";
    return database.select(Event.class, sql, target, withPrivate, from.toEpochMilli(), most);
  }

  /** A string as it stands in a stored body. */
  static String quoted(String text) {
    return Json.mapper().getNodeFactory().textNode(text).toString();
  }

  /** A job's events, oldest first. */
  public List<Event> of(String job) {
    return database.select(Event.class, "SELECT body FROM history WHERE job = ? ORDER BY id", job);
  }

  /** A target's latest landings and rejections, newest first. */
  public List<Point> verdicts(String target, boolean withPrivate, int most) {
    RowMapper<Point> point =
        (row, context) ->
            new Point(
                Instant.ofEpochMilli(row.getLong(1)),
                row.getString(2).equals(Event.Type.LANDED.toString()),
                Duration.ofMillis(row.getLong(3)));
    String sql =
        "SELECT at, type, waited FROM history WHERE target = ? AND waited IS NOT NULL"
            + " AND (? OR NOT is_private) ORDER BY id DESC LIMIT ?";
    return database.query(point, sql, target, withPrivate, most);
  }

  public Optional<BuildLog> log(String job) {
    return database
        .select(BuildLog.class, "SELECT body FROM logs WHERE job = ? OR pushed_by = ?", job, job)
        .stream()
        .findAny();
  }

  /** Deletes rows that are too old, or over the limit for their target. */
  public void prune(Instant now) {
    database.prune("history", "id", "target, type = 'queued'", now.minus(EVENTS_KEPT), MOST_EVENTS);
    database.prune("logs", "job", "target", now.minus(LOGS_KEPT), MOST_LOGS);
  }
}

package io.tarmac4j.router.store;

import io.tarmac4j.model.FailedTest;
import io.tarmac4j.model.messages.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.RowMapper;
import org.jspecify.annotations.Nullable;

/** Every build that was sent, and how it ended. */
public record BuildStore(Database database) {
  private static final int MOST = 5_000;
  private static final String SELECT =
      "SELECT job, target, at, is_private, merger, result, millis, body FROM builds WHERE ";
  private static final String VISIBLE = SELECT + "target = ? AND (? OR NOT is_private) ";
  private static final RowMapper<Row> ROW =
      (row, context) ->
          new Row(
              row.getString(1),
              row.getString(2),
              Instant.ofEpochMilli(row.getLong(3)),
              row.getBoolean(4),
              row.getString(5),
              row.getString(6),
              row.getObject(7) == null ? null : Duration.ofMillis(row.getLong(7)),
              Database.parse(row.getString(8), Contents.class));

  /**
   * What was built.
   *
   * @param kind "build", "try" or "trunk"
   * @param proposals in the order of their merges
   * @param failedTests the first tests that failed, by its reports
   */
  public record Contents(String kind, List<String> proposals, List<FailedTest> failedTests) {
    public Contents {
      failedTests = Objects.requireNonNullElse(failedTests, List.of());
    }

    public Contents(String kind, List<String> proposals) {
      this(kind, proposals, List.of());
    }
  }

  /**
   * One build.
   *
   * @param time when it was sent
   * @param isPrivate whether any of its proposals is
   * @param result one word, such as "passed" or "failed"; null unless it is known to have ended
   */
  public record Row(
      String job,
      String target,
      Instant time,
      boolean isPrivate,
      @Nullable String merger,
      @Nullable String result,
      @Nullable Duration took,
      Contents contents) {}

  public void sent(
      Handle transaction,
      String target,
      String job,
      Instant now,
      boolean isPrivate,
      Contents what) {
    transaction.execute(
        "INSERT INTO builds (job, target, at, is_private, body) VALUES (?, ?, ?, ?, ?)"
            + " ON CONFLICT (job) DO UPDATE SET is_private = builds.is_private OR excluded.is_private",
        job,
        target,
        now.toEpochMilli(),
        isPrivate,
        Json.write(what));
  }

  public void started(Handle transaction, String job, String merger) {
    transaction.execute("UPDATE builds SET merger = ? WHERE job = ?", merger, job);
  }

  public void cancelled(Handle transaction, String job) {
    transaction.execute(
        "UPDATE builds SET result = 'stopped' WHERE job = ? AND result IS NULL", job);
  }

  public void ended(Handle transaction, String job, String result, Duration took) {
    transaction.execute(
        "UPDATE builds SET result = ?, millis = ? WHERE job = ?", result, took.toMillis(), job);
  }

  public void testsFailed(Handle transaction, String job, List<FailedTest> tests) {
    for (Row row : transaction.select(SELECT + "job = ?", job).map(ROW).list()) {
      var what = new Contents(row.contents().kind(), row.contents().proposals(), tests);
      transaction.execute("UPDATE builds SET body = ? WHERE job = ?", Json.write(what), job);
    }
  }

  public Optional<Row> find(String job) {
    return database.query(ROW, SELECT + "job = ?", job).stream().findAny();
  }

  /** A target's latest failed builds, newest first. */
  public List<Row> failed(String target, boolean withPrivate, int most) {
    String sql = VISIBLE + "AND result = 'failed' ORDER BY at DESC LIMIT ?";
    return database.query(ROW, sql, target, withPrivate, most);
  }

  /** The latest builds that held a proposal, newest first. */
  public List<Row> holding(String target, String proposal, boolean withPrivate, int most) {
    String sql = VISIBLE + "AND replace(body, ?, '') <> body ORDER BY at DESC LIMIT ?";
    return database.query(ROW, sql, target, withPrivate, EventLog.quoted(proposal), most).stream()
        .filter(row -> row.contents().proposals().contains(proposal))
        .toList();
  }

  /** The builds since a time that passed or failed. */
  public List<Row> judgedSince(String target, boolean withPrivate, Instant from) {
    String sql = VISIBLE + "AND at >= ? AND result IN ('passed', 'failed')";
    return database.query(ROW, sql, target, withPrivate, from.toEpochMilli());
  }

  void prune(Instant now) {
    database.prune("builds", "job", "target", now.minus(EventLog.LOGS_KEPT), MOST);
  }
}

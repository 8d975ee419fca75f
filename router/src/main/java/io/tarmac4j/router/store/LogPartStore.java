package io.tarmac4j.router.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.messages.Report;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The output of builds, in the parts that mergers send while they run. */
public record LogPartStore(Database database) {
  private static final long BYTES_PER_TARGET = 512L << 20;

  /** A place in the output of one run of a job: the number of the part that comes next. */
  public record Position(String run, int part) {}

  /**
   * Output.
   *
   * @param continues whether it begins at the position that was asked for, not at the start
   * @param complete whether it has its last part, and lacks none before that
   */
  public record Text(String text, Position end, boolean continues, boolean complete) {}

  private record Part(int number, boolean last, String text) {}

  /** Stores a part, unless its build is unknown. */
  public void add(Report.Output part, Instant now) {
    // PostgreSQL refuses NUL in any text.
    String text = part.text().replace("\0", "");
    database.execute(
        Durability.LAZY,
        "INSERT INTO log_parts SELECT job, ?, ?, ?, ?, ?, ? FROM builds WHERE job = ?"
            + " ON CONFLICT DO NOTHING",
        part.run(),
        part.number(),
        now.toEpochMilli(),
        part.last(),
        text.getBytes(UTF_8).length,
        text,
        part.job());
  }

  /** The output of the job's latest run: from {@code from} if that is in it, or else all. */
  public Optional<Text> read(String job, @Nullable Position from) {
    String sql = "SELECT run FROM log_parts WHERE job = ? GROUP BY run ORDER BY min(at) DESC, run";
    return database.query((row, context) -> row.getString(1), sql, job).stream()
        .findFirst()
        .map(run -> read(job, run, from != null && from.run().equals(run) ? from.part() : 0));
  }

  private Text read(String job, String run, int first) {
    List<Part> parts =
        database.query(
            (row, context) -> new Part(row.getInt(1), row.getBoolean(2), row.getString(3)),
            "SELECT number, is_last, text FROM log_parts WHERE job = ? AND run = ? AND number >= ?"
                + " ORDER BY number",
            job,
            run,
            first);
    var text = new StringBuilder();
    int next = first;
    boolean ended = false;
    for (Part part : parts) {
      text.append(part.number() == next ? "" : "\n[... some output is missing ...]\n");
      text.append(part.text());
      next = part.number() + 1;
      ended = part.last();
    }
    boolean complete = ended && parts.size() == next - first;
    return new Text(text.toString(), new Position(run, next), first > 0, complete);
  }

  void prune() {
    prune(BYTES_PER_TARGET);
  }

  /** Keeps the output of each target's newest builds, as many as fit. */
  void prune(long bytesPerTarget) {
    String sql =
        """
        DELETE FROM log_parts WHERE job NOT IN (
          SELECT job FROM (
            SELECT job, sum(bytes) OVER (PARTITION BY target ORDER BY at DESC, job) AS total
            FROM builds
            JOIN (SELECT job, sum(bytes) AS bytes FROM log_parts GROUP BY job) AS sizes USING (job)
          ) AS ranked
          WHERE total <= ?)
        """;
    database.execute(Durability.LAZY, sql, bytesPerTarget);
  }
}

package io.tarmac4j.router.store;

import io.tarmac4j.model.Preview;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.messages.Json;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.RowMapper;

/** The latest preview of each open proposal, and the job that is making the next ones. */
public record PreviewStore(Database database) {

  /**
   * An open proposal and its preview.
   *
   * @param preview without its diff, which is read apart
   * @param conflicting whether the last merge that could be tried conflicted
   */
  public record Row(Proposal proposal, Preview preview, boolean conflicting) {}

  /** A job that has not been answered. */
  public record Pending(String job, Instant sent) {}

  record Diff(String text) {}

  /** A target's previews, by proposal. */
  public List<Row> all(String target) {
    return database.select(
        Row.class, "SELECT body FROM previews WHERE target = ? ORDER BY proposal", target);
  }

  public Optional<Row> find(String target, String proposal) {
    return column(Row.class, "body", target, proposal);
  }

  public String diff(String target, String proposal) {
    return column(Diff.class, "diff", target, proposal).map(Diff::text).orElse("");
  }

  private <T> Optional<T> column(Class<T> type, String name, String target, String proposal) {
    String sql = "SELECT " + name + " FROM previews WHERE target = ? AND proposal = ?";
    return database.select(type, sql, target, proposal).stream().findAny();
  }

  public void put(Handle transaction, String target, Row row, String diff) {
    transaction.execute(
        "INSERT INTO previews VALUES (?, ?, ?, ?) ON CONFLICT (target, proposal)"
            + " DO UPDATE SET body = excluded.body, diff = excluded.diff",
        target,
        row.proposal().id(),
        Json.write(row),
        Json.write(new Diff(diff)));
  }

  /** Replaces a row and keeps its diff. */
  public void update(Handle transaction, String target, Row row) {
    String sql = "UPDATE previews SET body = ? WHERE target = ? AND proposal = ?";
    transaction.execute(sql, Json.write(row), target, row.proposal().id());
  }

  public void remove(Handle transaction, String target, String proposal) {
    transaction.execute("DELETE FROM previews WHERE target = ? AND proposal = ?", target, proposal);
  }

  public Optional<Pending> pending(String target) {
    RowMapper<Pending> pending =
        (row, context) -> new Pending(row.getString(1), Instant.ofEpochMilli(row.getLong(2)));
    String sql = "SELECT job, at FROM preview_jobs WHERE target = ?";
    return database.query(pending, sql, target).stream().findAny();
  }

  public void setPending(Handle transaction, String target, Pending pending) {
    clearPending(transaction, target);
    long sent = pending.sent().toEpochMilli();
    transaction.execute("INSERT INTO preview_jobs VALUES (?, ?, ?)", target, pending.job(), sent);
  }

  public void clearPending(Handle transaction, String target) {
    transaction.execute("DELETE FROM preview_jobs WHERE target = ?", target);
  }
}

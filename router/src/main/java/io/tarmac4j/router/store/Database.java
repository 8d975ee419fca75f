package io.tarmac4j.router.store;

import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.RowMapper;

/** A database with the router's schema. Any call may throw {@link StoreException}. */
public sealed interface Database extends AutoCloseable permits SqliteDatabase, PostgresDatabase {

  <T> T read(Function<Handle, T> work);

  /** Runs a query whose one column holds JSON. */
  default <T> List<T> select(Class<T> type, String sql, Object... values) {
    return query((row, context) -> row.getString(1), sql, values).stream()
        .map(body -> parse(body, type))
        .toList();
  }

  default <T> List<T> query(RowMapper<T> mapper, String sql, Object... values) {
    return read(handle -> handle.select(sql, values).map(mapper).list());
  }

  /** Unreadable JSON is reported as a database error, so that the message being handled is kept. */
  static <T> T parse(String json, Class<T> type) {
    try {
      return Json.read(json, type);
    } catch (MalformedException e) {
      throw new StoreException(
          "cannot read a stored " + type.getSimpleName() + ": " + e.getMessage());
    }
  }

  /** Runs one statement as a transaction. */
  default void execute(Durability durability, String sql, Object... values) {
    write(durability, handle -> handle.execute(sql, values));
  }

  /** Deletes the rows whose {@code at} is too old, and all but the newest of each group. */
  default void prune(String table, String key, String group, Instant before, int most) {
    String sql =
        """
        DELETE FROM %1$s WHERE %2$s IN (
          SELECT %2$s FROM (
            SELECT %2$s, at, row_number() OVER (PARTITION BY %3$s ORDER BY at DESC) AS place
            FROM %1$s) AS ranked
          WHERE at < ? OR place > ?)
        """
            .formatted(table, key, group);
    execute(Durability.LAZY, sql, before.toEpochMilli(), most);
  }

  /** Runs one transaction. */
  <T> T write(Durability durability, Function<Handle, T> work);

  /** Runs one transaction that has no result. */
  default void update(Durability durability, Consumer<Handle> work) {
    write(
        durability,
        handle -> {
          work.accept(handle);
          return true;
        });
  }

  /** Runs work that no other thread or router may do at the same time under the same name. */
  <T> T exclusively(String name, Supplier<T> work);

  /** Whether other routers may be using it. */
  boolean isShared();

  @Override
  void close();
}

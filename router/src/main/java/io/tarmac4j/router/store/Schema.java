package io.tarmac4j.router.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * The migrations that this release knows.
 *
 * @param scripts their resource names, oldest first; the count is the schema's version
 */
record Schema(List<String> scripts) {
  static final Schema CURRENT =
      new Schema(List.of("schema/V1__queues.sql", "schema/V2__builds.sql"));

  int version() {
    return scripts.size();
  }

  /** Whether a database at this version needs migrating. One from a later release is refused. */
  boolean isAheadOf(int found, String database) {
    if (found > version()) {
      throw new StoreException(
          "%s has schema version %d, and this Tarmac4J knows only up to %d: upgrade Tarmac4J"
              .formatted(database, found, version()));
    }
    return found < version();
  }

  /**
   * The SQL that brings a database up to date, to be run in one transaction.
   *
   * @param found the database's version; 0 if it is empty
   * @param serial the database's type for a generated primary key
   */
  String upgradeFrom(int found, String serial) {
    StringBuilder sql = new StringBuilder();
    for (String script : scripts.subList(found, version())) {
      try (InputStream in = Schema.class.getResourceAsStream(script)) {
        sql.append(new String(requireNonNull(in, script).readAllBytes(), UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return sql.toString().replace("${serial}", serial);
  }
}

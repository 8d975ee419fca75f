package io.tarmac4j.router.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.tarmac4j.model.ErrorMessages;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;

/**
 * The migrations that this release knows.
 *
 * @param scripts their file names, oldest first; the count is the schema's version
 * @param locations where Flyway finds them
 */
record Schema(List<String> scripts, List<String> locations) {
  private static final String LOCATION = "io/tarmac4j/router/store/schema";
  static final Schema CURRENT = new Schema(List.of("V1__queues.sql"), List.of(LOCATION));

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

  /** Every script as one, for an empty database. */
  String whole(String serial) {
    StringBuilder sql = new StringBuilder();
    for (String script : scripts) {
      try (InputStream in = Schema.class.getResourceAsStream("/" + LOCATION + "/" + script)) {
        sql.append(new String(requireNonNull(in, script).readAllBytes(), UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return sql.toString().replace("${serial}", serial);
  }

  /** Apart, so that Flyway is loaded only when there is something to migrate. */
  static final class Migration {
    private Migration() {}

    static void run(Schema schema, DataSource source, int from, String serial) {
      try {
        Flyway.configure(Schema.class.getClassLoader())
            .dataSource(source)
            .locations(schema.locations().toArray(String[]::new))
            .placeholders(Map.of("serial", serial))
            .baselineOnMigrate(true)
            .baselineVersion(Integer.toString(from))
            .load()
            .migrate();
      } catch (FlywayException e) {
        throw new StoreException("cannot migrate the database: " + ErrorMessages.describe(e));
      }
    }
  }
}

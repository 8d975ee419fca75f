package io.tarmac4j.router.store;

import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;

/** Reaches the server that {@code database_url} names, with no pool. */
final class PostgresLogin {
  static final String NAME = "the PostgreSQL database";

  private PostgresLogin() {}

  static String url(Config config) {
    return config.find(Keys.DATABASE_URL).orElseThrow().reveal();
  }

  /** Defaults, which the URL may override. */
  static Properties options() {
    var options = new Properties();
    options.setProperty("ApplicationName", "tarmac");
    options.setProperty("socketTimeout", "60");
    options.setProperty("tcpKeepAlive", "true");
    return options;
  }

  static Connection connect(Config config) throws SQLException {
    return DriverManager.getConnection(url(config), options());
  }

  /** The schema's version; 0 for an empty database. */
  static int version(Connection connection) throws SQLException {
    try (Statement sql = connection.createStatement()) {
      try (ResultSet table = sql.executeQuery("SELECT to_regclass('flyway_schema_history')")) {
        if (!table.next() || table.getString(1) == null) {
          return 0;
        }
      }
      try (ResultSet row =
          sql.executeQuery("SELECT max(version::int) FROM flyway_schema_history WHERE success")) {
        return row.next() ? row.getInt(1) : 0;
      }
    }
  }

  /** Whether the server is unreachable, overloaded or restarting, rather than refusing us. */
  static boolean isOutage(SQLException fault) {
    return requireNonNullElse(fault.getSQLState(), "").matches("(08|53|57)...");
  }

  static StoreException failure(Config config, Throwable cause) {
    return new StoreException(
        config.scrub("cannot use " + NAME + ": " + ErrorMessages.describe(cause)));
  }
}

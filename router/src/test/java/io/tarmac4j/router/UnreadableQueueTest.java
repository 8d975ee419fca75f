package io.tarmac4j.router;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Report;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnreadableQueueTest extends RouterFixture {
  @Override
  String settings() {
    return "[git:broken]\nurl = " + root.resolve("broken.git") + "\n";
  }

  @ParameterizedTest
  @ValueSource(strings = {"{cut off", "{}"})
  void stopsOnlyItsOwnTargetAndSaysSo(String body) throws SQLException {
    sql("INSERT INTO queues VALUES ('git:broken', 7, '" + body + "')");
    connectMerger();
    send(Addresses.RESULTS, new Report.Started("m1", "git:broken", "old-1"));

    queue("good");
    passAndLand(nextBuild(), "Add good");

    assertThat(event(Event.Type.LANDED).proposal()).isEqualTo("good");
    assertThat(depth(Addresses.DEAD_LETTERS)).as("the broken target's report").isEqualTo(1);
    assertThat(get("/api/status").body()).contains("git:broken is stopped", TARGET);
    assertThat(ask("'command':'pause','target':'broken'").message()).contains("cannot be read");

    sql("DELETE FROM queues WHERE target = 'git:broken'");
    assertThat(ask("'command':'pause','target':'broken'").ok()).isTrue();
  }

  private void sql(String statement) throws SQLException {
    try (var db =
            DriverManager.getConnection(
                "jdbc:sqlite:" + config.dirs().state().resolve("router.db"));
        var sql = db.createStatement()) {
      sql.execute(statement);
    }
  }
}

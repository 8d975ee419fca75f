package io.tarmac4j.router.store;

import static io.tarmac4j.router.testing.Samples.TARGET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.router.queue.state.QueueState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SqliteStoreTest extends StoreContract {
  @Override
  String settings() {
    return "";
  }

  @Override
  String laterSchema() {
    return "PRAGMA user_version = 99";
  }

  @Test
  void anUpgradeMigratesAndKeepsTheQueues() {
    store
        .queues()
        .replace(
            store.queues().load(TARGET),
            QueueState.empty(TARGET, "kept"),
            Durability.LAZY,
            t -> {});
    var later =
        new Schema(
            Stream.concat(Schema.CURRENT.scripts().stream(), Stream.of("later/note.sql")).toList());

    try (Database upgraded = SqliteDatabase.open(config.dirs().state(), later)) {
      List<String> targets =
          upgraded.read(
              h ->
                  h.select("SELECT target FROM queues WHERE note IS NULL")
                      .mapTo(String.class)
                      .list());

      assertThat(targets).containsExactly(TARGET);
    }
    assertThatThrownBy(this::another).hasMessageContaining("schema version " + later.version());
  }

  @Test
  void everyScriptIsListed() throws IOException {
    try (Stream<Path> scripts =
        Files.list(Path.of("src/main/resources/io/tarmac4j/router/store/schema"))) {
      assertThat(scripts.map(file -> "schema/" + file.getFileName()))
          .containsExactlyInAnyOrderElementsOf(Schema.CURRENT.scripts());
    }
  }

  @Test
  void lookingCreatesNothing() {
    var inspection = new DatabaseInspector(config, root.resolve("unused"));

    assertThat(inspection.queue(config.target(TARGET))).isEmpty();
    assertThat(inspection.check()).endsWith("will be created at the first run");
    assertThat(root.resolve("unused")).doesNotExist();
  }

  @Test
  void anyDirectoryNameWillDo() {
    Path odd = root.resolve("a b?mode=memory#%41");

    Store.open(config, odd).close();

    assertThat(odd.resolve("router.db")).isNotEmptyFile();
    assertThat(new DatabaseInspector(config, odd).check()).endsWith("version 2");
  }

  @Test
  void aFileThatIsNoDatabaseIsNamedAndLeftAlone() throws IOException {
    Path file = Files.writeString(root.resolve("router.db"), "notes ".repeat(50));

    assertThatThrownBy(() -> Store.open(config, root))
        .isInstanceOf(StoreException.class)
        .hasMessageContainingAll(file.toString(), "not a database");
    assertThat(file).hasContent("notes ".repeat(50));
  }
}

package io.tarmac4j.deploy;

import static io.tarmac4j.deploy.Manual.find;
import static io.tarmac4j.deploy.Manual.read;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.deploy.cli.Tarmac;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Keys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class DocsTest {
  private static final Path DOCS = Bot.CHECKOUT.resolve("docs");
  private static final Manual MANUAL = new Manual(Bot.CHECKOUT);
  private static final List<String> KEYS = Keys.all().stream().map(Key::name).toList();

  @Test
  void theConfigurationPageHasEveryKeyOnceWithItsDefaultAndNoOther() {
    String page = read(DOCS.resolve("configuration.md"));

    assertThat(find("(?m)^\\| `([a-z_]+)` \\|", page)).containsExactlyInAnyOrderElementsOf(KEYS);
    for (Key<?> key : Keys.all()) {
      if (key.fallback() != null && !key.fallback().isEmpty()) {
        assertThat(find("(?m)^\\| `" + key.name() + "` \\|([^|]*)\\|", page).get(0))
            .as(key.name())
            .contains("`" + key.fallback() + "`");
      }
    }
  }

  @Test
  void noOtherPageHasATableOfKeys() throws IOException {
    assertThat(MANUAL.pages())
        .filteredOn(page -> read(page).contains("\n| Key |"))
        .containsExactly(DOCS.resolve("configuration.md"));
  }

  @Test
  void examplesUseOnlyKeysAndCommandsThatExist() throws IOException {
    List<String> keys = new ArrayList<>();
    List<String> commands = new ArrayList<>();
    for (Path page : MANUAL.pages()) {
      for (String example : find("(?s)```ini\n(.*?)```", read(page))) {
        keys.addAll(find("(?m)^ *([a-z_]+?)(?:_file)? =", example));
      }
      commands.addAll(find("(?m)(?:^ *|^\\$ |`|bin/)tarmac ([a-z][a-z-]*)", read(page)));
    }

    keys.removeIf(key -> KEYS.contains(key + "_file"));
    assertThat(keys).isNotEmpty().isSubsetOf(KEYS);
    assertThat(commands).isNotEmpty().isSubsetOf(Tarmac.describe().getSubcommands().keySet());
  }

  @Test
  void theCommandsPageHasEveryCommandAndOptionAndNoOther() {
    String page = read(DOCS.resolve("commands.md"));
    String table = find("(?s)\\| Command \\| Does \\|\n(.*?)\n\n", page).get(0);
    String usages = String.join("\n", find("(?m)^\\| ([^|]*)\\|", table));
    CommandLine tarmac = Tarmac.describe();
    List<String> commands = new ArrayList<>();
    List<String> options = new ArrayList<>();
    tarmac.getCommandSpec().options().forEach(it -> options.add(it.longestName()));
    tarmac
        .getSubcommands()
        .forEach(
            (name, command) -> {
              if (!command.getCommandSpec().usageMessage().hidden()) {
                commands.add(name);
                command.getCommandSpec().options().forEach(it -> options.add(it.longestName()));
              }
            });

    assertThat(find("`([a-z][a-z-]*)[^`]*`", usages)).containsExactlyInAnyOrderElementsOf(commands);
    String allUsages = String.join("\n", find("(?m)^\\| (`[^|]*)\\|", page));
    assertThat(find("(--[a-z-]+)", allUsages)).hasSameElementsAs(options);
  }

  @Test
  void troubleshootingQuotesOnlyMessagesThatTheCodeHas() throws IOException {
    var code = new StringBuilder();
    for (String module : List.of("shared-model", "forge", "router", "merger", "deploy")) {
      try (Stream<Path> files = Files.walk(Bot.CHECKOUT.resolve(module + "/src/main/java"))) {
        code.append(files.filter(Files::isRegularFile).map(Manual::read).collect(joining()));
      }
    }
    String texts = code.toString().replaceAll("\"\\s*\\+\\s*\"", "");
    String page = read(DOCS.resolve("troubleshooting.md"));
    List<String> messages =
        find("`([^`]+)`", String.join("\n", find("(?m)^\\| (`[^|]*)\\|", page)));

    // Words in capitals stand for what the program fills in.
    assertThat(messages.stream().flatMap(it -> Stream.of(it.split(" ?\\b[A-Z]+\\b ?"))))
        .isNotEmpty()
        .allMatch(texts::contains);
  }

  @Test
  void theIndexListsEveryPage() throws IOException {
    Path index = DOCS.resolve("README.md");

    assertThat(Manual.links(index).stream().map(DOCS::resolve))
        .containsAll(MANUAL.pages().stream().filter(it -> !it.endsWith("README.md")).toList());
  }

  @Test
  void noLinkOrAnchorIsDead() throws IOException {
    assertThat(MANUAL.deadLinks()).isEmpty();
  }

  @Test
  void deadLinksAndAnchorsAreFound(@TempDir Path root) throws IOException {
    Bot.write(root.resolve("docs/a.md"), "## [One](a.md) `x --y`\n```\n# Two [b](b.md)\n```\n");
    Bot.write(
        root.resolve("README.md"),
        "[1](docs/a.md#one-x---y) [2](docs/a.md#two) ![3](b.png) [4](#none) [5](..) `[6](c)`");

    assertThat(new Manual(root).deadLinks())
        .containsExactly(
            "README.md: docs/a.md#two", "README.md: b.png", "README.md: #none", "README.md: ..");
  }
}

package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.deploy.cli.Tarmac;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Keys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DocsTest {
  private static final Path DOCS = Bot.CHECKOUT.resolve("docs");

  @Test
  void theConfigurationPageHasEveryKeyWithItsDefaultAndNoOther() throws IOException {
    Map<String, String> rows = new HashMap<>();
    Pattern.compile("(?m)^\\| `([a-z_]+)` \\|([^|]*)\\|")
        .matcher(Files.readString(DOCS.resolve("configuration.md")))
        .results()
        .forEach(row -> rows.put(row.group(1), row.group(2)));

    assertThat(rows.keySet())
        .containsExactlyInAnyOrderElementsOf(Keys.all().stream().map(Key::name).toList());
    for (Key<?> key : Keys.all()) {
      if (key.fallback() != null && !key.fallback().isEmpty()) {
        assertThat(rows.get(key.name())).as(key.name()).contains("`" + key.fallback() + "`");
      }
    }
  }

  @Test
  void theCommandsPageHasEveryCommandAndOption() throws IOException {
    String page = Files.readString(DOCS.resolve("commands.md"));
    for (var command : Tarmac.describe().getSubcommands().values()) {
      if (!command.getCommandSpec().usageMessage().hidden()) {
        assertThat(page).contains("`" + command.getCommandName());
        command
            .getCommandSpec()
            .options()
            .forEach(option -> assertThat(page).contains(option.longestName()));
      }
    }
  }

  @Test
  void everyLinkBetweenPagesLeadsSomewhere() throws IOException {
    try (Stream<Path> docs = Files.list(DOCS)) {
      for (Path page :
          Stream.concat(
                  Stream.of(Bot.CHECKOUT.resolve("README.md")), docs.filter(Files::isRegularFile))
              .toList()) {
        Pattern.compile("]\\((?!http)([^)#\\s]+)")
            .matcher(Files.readString(page))
            .results()
            .forEach(
                link ->
                    assertThat(page.resolveSibling(link.group(1)))
                        .as("a link in %s", page)
                        .exists());
      }
    }
  }
}

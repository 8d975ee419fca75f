package io.tarmac4j.merger.message;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.git.GitCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrailersSameAsGitTest {
  private static final List<String> LINES =
      List.of(
          "",
          "",
          "",
          " \nAfter: a blank line",
          "Some words.",
          "Words: and a colon",
          "Two words: no trailer",
          "Key : spaced",
          "Signed-off-by: Ada <ada@example.org>",
          "signed-off-by: lower",
          "(cherry picked from commit abc)",
          "  continued",
          "\tfile.c",
          "# comment",
          "Conflicts:",
          "---",
          "https://example.org/1",
          "9-x:y",
          "Ünï: no trailer",
          "# ------------------------ >8 ------------------------");

  @TempDir Path temp;

  @Test
  void aTrailerGoesWhereGitInterpretTrailersPutsIt() throws IOException {
    var random = new Random(1);
    var messages = new ArrayList<String>();
    var command =
        new ArrayList<>(
            List.of("interpret-trailers", "--no-divider", "--in-place", "--trailer=New: 1"));
    for (int i = 0; i < 1000; i++) {
      Stream<String> lines = random.ints(random.nextInt(9), 0, LINES.size()).mapToObj(LINES::get);
      String subject = random.nextBoolean() ? "Subject\n" : "area: subject\n\n";
      messages.add(subject + lines.map(line -> line + "\n").collect(Collectors.joining()));
      Files.writeString(temp.resolve("m" + i), messages.get(i));
      command.add("m" + i);
    }
    GitCommand.in(temp).text(command.toArray(String[]::new));

    for (int i = 0; i < messages.size(); i++) {
      assertThat(spacing(Trailers.add(messages.get(i), List.of("New: 1"))))
          .as(messages.get(i))
          .isEqualTo(spacing(Files.readString(temp.resolve("m" + i))));
    }
  }

  /**
   * Git also respaces the trailers that are there and drops comments among them, and keeps runs of
   * blank lines.
   */
  private static String spacing(String message) {
    return message
        .replaceAll("(?m)^#.*\n", "")
        .replaceAll("\\s*:\\s*(?=\\S)", ":")
        .replaceAll("(?m) +$", "")
        .replaceAll("\n{3,}", "\n\n");
  }
}

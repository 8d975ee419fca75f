package io.tarmac4j.merger.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.messages.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveLogTest {
  private static final String SECRET = "hunter2 é\nsecond-line";

  private final List<Report.Output> parts = new ArrayList<>();
  @TempDir Path temp;
  private boolean brokerIsDown;

  @Test
  void secretsAndTerminalCodesAreRemovedWhereverTheOutputIsSplit() throws IOException {
    byte[] printed =
        ("a "
                + SECRET
                + " b hun\u001b[1;31mter2 é\nsecond-line 日本 https://me:p4ss@host/x"
                + " db?password=w0rd&x \u001b]0;title\u0007hunter2 end hunt")
            .getBytes(UTF_8);
    Config config = config();
    for (int size = 1; size <= printed.length; size++) {
      parts.clear();
      LiveLog log = log(config);
      for (int at = 0; at < printed.length; at += size) {
        log.sink().write(printed, at, Math.min(size, printed.length - at));
        log.send();
      }
      log.end(true);
      assertThat(text())
          .as("in writes of %d bytes", size)
          .isEqualTo("a *** b *** 日本 https://me:***@host/x db?password=***&x hunter2 end hunt");
    }
  }

  @Test
  void aLineShowsBeforeItEndsAndSurvivesAnOutage() throws IOException {
    LiveLog log = log(config());
    log.sink().write("testing...".getBytes(UTF_8));
    brokerIsDown = true;
    log.send();
    brokerIsDown = false;
    log.send();
    assertThat(parts).extracting(Report.Output::number).containsExactly(0);
    assertThat(text()).isEqualTo("testing...");
  }

  @Test
  void aBriefBuildSendsNothing() throws IOException {
    LiveLog log = log(config());
    log.sink().write("ok\n".getBytes(UTF_8));
    log.end(true);
    log.send();
    assertThat(parts).isEmpty();
  }

  @Test
  void endlessOutputKeepsItsHeadAndTailAndNoPieceOfASecret() throws IOException {
    LiveLog log = log(config());
    byte[] block = (SECRET + "|").repeat(2000).getBytes(UTF_8);
    log.sink().write("first\n".getBytes(UTF_8));
    for (int n = 0; n < 1000; n++) {
      log.sink().write(block);
    }
    log.sink().write("last\n".getBytes(UTF_8));
    log.end(true);

    String text = text();
    assertThat(text.substring(0, 10)).isEqualTo("first\n***|");
    assertThat(text.replace("***|", ""))
        .matches(
            "first\n\n\\[The log has reached its limit of 8 MiB.*]\n\\[... about \\d+ bytes left out ...]\n[*|]*last\n");
    assertThat(parts).filteredOn(Report.Output::last).containsExactly(parts.get(parts.size() - 1));
  }

  private Config config() {
    Config config = Config.parse("[Tarmac]\n", Dirs.under(temp));
    config.conceal(new Secret(SECRET));
    return config;
  }

  private LiveLog log(Config config) {
    return new LiveLog(
        config,
        "m",
        "j",
        report -> {
          if (brokerIsDown) {
            throw new IllegalStateException("the broker is down");
          }
          parts.add((Report.Output) report);
        });
  }

  private String text() {
    return parts.stream().map(Report.Output::text).collect(Collectors.joining());
  }
}

package io.tarmac4j.deploy.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keeps the benchmark working. It fails by itself unless both sides land the same. */
class OverheadIT {
  @Test
  void landsWhatGitLandsOverHttpAndCountsTheTraffic(@TempDir Path cache) {
    var out = new StringWriter();

    int status =
        Overhead.commandLine()
            .setOut(new PrintWriter(out, true))
            .execute("http", "--commits=200", "--landings=2", "--cache=" + cache);

    assertThat(status).isZero();
    // The loop makes one connection to fetch, and one to push.
    assertThat(out.toString())
        .startsWith("200 commits")
        .containsPattern("HTTP, the first landing .*\\(2\\.0\\)")
        .containsPattern("HTTP, 2 more .*\\(2\\.0\\)");
  }
}

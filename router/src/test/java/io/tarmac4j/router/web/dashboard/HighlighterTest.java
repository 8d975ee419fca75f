package io.tarmac4j.router.web.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class HighlighterTest {
  @Test
  void aChangedLineThatLooksLikeAFileHeaderIsStillAChange() {
    String diff =
        "diff --git a/x b/x\n--- a/x\n+++ b/x\n@@ -1 +1 @@\n--- comment\n+++i\n same\ndiff --git a/y b/y\n";

    assertThat(Highlighter.diff(diff))
        .extracting(Highlighter.Line::kind)
        .containsExactly("file", "hunk", "removed", "added", "context", "file");
  }

  @Test
  void terminalCodesAreLeftOutOfLogs() {
    assertThat(Highlighter.plain("\u001b[1;31mFAIL\u001b[0m\tx\r\n10%\r99%\0"))
        .isEqualTo("FAIL\tx\n10%\n99%");
  }

  @Test
  void commandsAndFailuresStandOutInALog() {
    assertThat(
            Highlighter.log("$ make FAIL=1\nx.c:3: error: no y\n0 failed, 0 errors\n[ERROR] z\n"))
        .extracting(Highlighter.Line::kind)
        .containsExactly("command", "fault", "output", "fault");
  }

  @Test
  void aHugeLogStaysWholeInFewElements() {
    String log = "ok\nFAIL\n".repeat(100_000);
    var runs = Highlighter.log(log);
    assertThat(runs.size()).isLessThanOrEqualTo(5001);
    assertThat(runs.stream().map(Highlighter.Line::text).collect(Collectors.joining()).equals(log))
        .isTrue();
  }

  @Test
  void aFileIsHeadedByItsPathAndConflictsAreMarked() {
    String diff =
        "diff --git a/a b/c b/a b/c\nnew file mode 100644\nindex 0..1\n@@ -0,0 +1 @@\n+<<<<<<< 1a2b\n";

    assertThat(Highlighter.diff(diff))
        .containsExactly(
            new Highlighter.Line("file", "a b/c"),
            new Highlighter.Line("note", "new file mode 100644"),
            new Highlighter.Line("hunk", "@@ -0,0 +1 @@"),
            new Highlighter.Line("marker", "+<<<<<<< 1a2b"));
  }
}

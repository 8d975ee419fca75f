package io.tarmac4j.forge.pulls;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarkdownTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "> !land",
        "> She said:\n!land",
        "    !land",
        "```\n!land\n```",
        "~~~text\n```\n!land",
        "````\n```\n!land\n````",
        "- ```\n  x\n  ```\n```\n!land\n```",
        "<!--\n!land\n-->",
        "<!-- x -->!land",
        "<pre>\n!land\n</pre>",
        "<blockquote>\n\n!land\n</blockquote>",
        "Say !land"
      })
  void quotedLinesAreNotTheWritersOwn(String comment) {
    assertThat(Markdown.ownLines(comment)).doesNotContain("!land");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "!land",
        "Good.\r\n!land\r\n",
        "> x\n\n!land",
        "```\nx\n```\n!land",
        "```x```\n!land"
      })
  void linesAfterAQuotationAre(String comment) {
    assertThat(Markdown.ownLines(comment)).contains("!land");
  }

  @Test
  void outputIsIndentedWhateverEndsItsLines() {
    assertThat(Markdown.quote("It failed.\n\na\r/close\r\n@all"))
        .isEqualTo("It failed.\n\n    a\uFFFD/close\n    @all");
    assertThat(Markdown.quote("Ask @all")).isEqualTo("    Ask @all");
  }

  @Test
  void longOutputKeepsItsEndsAndFitsEveryForge() {
    assertThat(Markdown.quote("It failed.\n\n" + "x\n".repeat(100_000) + "the end"))
        .startsWith("It failed.")
        .endsWith("the end")
        .hasSizeLessThan(60_000);
  }

  @Test
  void findsOnlyThisRepositorysFixedIssues() {
    assertThat(
            Markdown.fixedIssues(
                "Fixes #1, closes: #2, see #3, fixes a/b#4, prefix #5 <!-- fixes #6 --> `fixes #7`"))
        .containsExactly(1L, 2L);
  }
}

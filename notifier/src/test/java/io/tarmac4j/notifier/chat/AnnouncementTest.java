package io.tarmac4j.notifier.chat;

import static io.tarmac4j.notifier.testing.Events.about;
import static io.tarmac4j.notifier.testing.Events.landed;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.notifier.testing.Events;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnnouncementTest {
  private Target target =
      Config.parse("[lp:~team/project/+git/widget]", Dirs.under(Path.of("unused")))
          .targets()
          .get(0);

  @Test
  void aLandingIsCiasLine() {
    var event = landed("Fix the parser\n", "src/parser.c", "src/lexer.c").build();

    assertThat(said(event, TextStyle.PLAIN))
        .containsExactly(
            "widget: Ada main * r1a2b3c4 widget/src/ (parser.c lexer.c): Fix the parser");
    assertThat(
            said(
                event,
                (emphasis, text) ->
                    emphasis == TextStyle.Emphasis.NONE ? text : "<" + emphasis + " " + text + ">"))
        .containsExactly(
            "<BOLD widget:> <GREEN Ada> <ORANGE main> * r<BOLD 1a2b3c4>"
                + " <TEAL widget>/src/ (parser.c lexer.c)<BOLD :> Fix the parser");
  }

  @ParameterizedTest
  @CsvSource({
    "src/a.c, widget/src/a.c",
    "a b, widget/ (a b)",
    "src/ab/x src/ac/y, widget/src/ (ab/x ac/y)",
    "src/x src2/x, widget/ (src/x src2/x)"
  })
  void filesShareTheirDirectory(String files, String shown) {
    assertThat(said(landed("Fix", files.split(" "))))
        .singleElement()
        .asString()
        .endsWith(shown + ": Fix");
  }

  @ParameterizedTest
  @CsvSource({"src/file%d.c, src/ (20 files)", "src/%d/file.c, src/ (20 files in 20 dirs)"})
  void manyFilesAreCounted(String pattern, String shown) {
    var files = IntStream.range(0, 20).mapToObj(pattern::formatted).toArray(String[]::new);

    assertThat(said(landed("Fix", files))).singleElement().asString().contains(shown);
  }

  @Test
  void aLongLogStartsOnTheNextLineAndStopsAfterSix() {
    target = target.with(Keys.CIA_PROJECT, "p");

    assertThat(said(landed("1\n\n2\r\n3\n4\n5\n6\n7", "a")))
        .containsExactly(
            "p: Ada main * r1a2b3c4 widget/a:",
            "p: 1",
            "p: 2",
            "p: 3",
            "p: 4",
            "p: 5",
            "p: 6",
            "p: (log message trimmed)");
  }

  @Test
  void trailersAreLeftOutButNotProseThatLooksLikeOne() {
    assertThat(said(landed("pre-commit: fix\n\nSigned-off-by: A <a@b>\nFixes: 1", "a")))
        .containsExactly("widget: Ada main * r1a2b3c4 widget/a: pre-commit: fix");
    assertThat(said(landed("Fix\n\nNote: slow", "a"))).endsWith("widget: Note: slow");
  }

  @Test
  void controlsInAnyonesTextBecomeSpaces() {
    assertThat(said(landed("a\033[2Jb\001c\003d\u202ee", "x\ny")))
        .containsExactly("widget: Ada main * r1a2b3c4 widget/x y: a [2Jb c d e");
  }

  @Test
  void otherNewsGivesNameReasonAndLink() {
    var rejected =
        about(Event.Type.REJECTED).summary("conflicts in a").build().withLink("http://ci/1");

    assertThat(said(rejected, TextStyle.PLAIN))
        .containsExactly("widget: fix-42 rejected: conflicts in a http://ci/1");
    assertThat(said(about(Event.Type.TRIED).passed(false).requester("ada").summary("status 2")))
        .containsExactly("widget: fix-42 tried by ada, failed: status 2");
    assertThat(said(about(Event.Type.TRIED).passed(true).summary("passed")))
        .containsExactly("widget: fix-42 tried, passed");
    assertThat(said(about(Event.Type.HELD).summary("trunk fails too")))
        .containsExactly("widget: fix-42 held: trunk fails too");
    assertThat(said(Events.of(Event.Type.STALLED).summary("no merger is connected")))
        .containsExactly("widget: " + target + " stalled: no merger is connected");
  }

  @Test
  void privateProposalsAndMergesByHandAreNotAnnounced() {
    assertThat(said(landed("Secret", "a").about(Events.CHANGE, true))).isEmpty();
    assertThat(said(Events.of(Event.Type.REJECTED).about(Events.CHANGE, true))).isEmpty();
    assertThat(said(about(Event.Type.LANDED).landing(Events.landing(false, "By hand")))).isEmpty();
  }

  private List<String> said(Event.Builder event) {
    return said(event.build(), TextStyle.PLAIN);
  }

  private List<String> said(Event event, TextStyle style) {
    return Announcement.of(event, target, style).stream()
        .flatMap(said -> said.lines().stream().map(line -> said.prefix() + line))
        .toList();
  }
}

package io.tarmac4j.notifier.chat.irc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.notifier.chat.TextStyle;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.StringLength;

class IrcTextTest {
  @Property(seed = "1", tries = 200)
  void anyTextFitsItsLinesAndLosesNoCharacter(@ForAll @StringLength(max = 900) String text) {
    String plain = TextStyle.oneLine(text);

    var lines = IrcText.wrap("#dev", "p: ", plain);

    assertThat(lines).allMatch(line -> line.getBytes(UTF_8).length <= 390);
    assertThat(lines).noneMatch(line -> line.chars().anyMatch(Character::isISOControl));
    assertThat(visible(String.join("", lines.stream().map(line -> line.substring(3)).toList())))
        .isEqualTo(visible(plain));
  }

  @Example
  void linesBreakBetweenCharactersNotInsideThem() {
    assertThat(IrcText.wrap("#dev", "", "x" + "😀".repeat(300))).allMatch(l -> l.endsWith("😀"));
    assertThat(IrcText.wrap("#dev", "", "x" + "e\u0301".repeat(300)))
        .allMatch(line -> line.endsWith("\u0301"));
  }

  @Property(seed = "2", tries = 300)
  void noLineFromTheServerIsFatal(@ForAll String text) {
    IrcLine.parse(text).ifPresent(line -> assertThat(line.last()).isNotNull());
    assertThat(IrcLine.parse(":a!b@c PRIVMSG #dev :x" + text).orElseThrow().sender())
        .isEqualTo(new IrcUser("a", "b", "c"));
  }

  @Example
  void emphasisIsInTheCodesThatClientsShow() {
    assertThat(
            Stream.of(TextStyle.Emphasis.values()).map(emphasis -> IrcText.markUp(emphasis, "x")))
        .containsExactly(
            "x", "\002x\017", "\00303x\017", "\00304x\017", "\00307x\017", "\00310x\017");
  }

  private static String visible(String text) {
    return text.replaceAll("\\p{javaWhitespace}", "");
  }
}

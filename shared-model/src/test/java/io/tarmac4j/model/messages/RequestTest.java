package io.tarmac4j.model.messages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import java.nio.file.Path;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestTest {
  private static final Config CONFIG =
      Config.parse("[git:gadget]\nurl = /a\n[lp:widget]", Dirs.under(Path.of("/nowhere")));

  private static Request chat(String line) {
    return ChatCommand.parse(line, CONFIG).orElseThrow();
  }

  @Test
  void landTakesATargetACommitAndAPriority() {
    assertThat(chat("!LAND git:gadget  fix-42 1A2b3c4 p=-2"))
        .isEqualTo(
            new Request(
                RequestType.LAND,
                "git:gadget",
                "fix-42",
                "1a2b3c4",
                -2,
                null,
                null,
                null,
                null,
                null));
  }

  @Test
  void aWordIsATargetOnlyWhereItCannotBeTheProposal() {
    assertThat(chat("land gadget")).isEqualTo(Request.of(RequestType.LAND, null, "gadget"));
    assertThat(chat("try widget 42")).isEqualTo(Request.of(RequestType.TRY, "lp:widget", "42"));
    assertThat(chat("status gadget")).isEqualTo(Request.of(RequestType.STATUS, "git:gadget", null));
    assertThat(chat("pause for the release").reason()).isEqualTo("for the release");
  }

  @Test
  void anotherBotsCommandIsNoneOfOurs() {
    assertThat(ChatCommand.parse("!weather London", CONFIG)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "land,needs a proposal",
    "land a xyz,hexadecimal",
    "land a p=high,whole number",
    "try a b,did not expect 'b'",
    "poll git:nope,no target is named"
  })
  void aMistakeGetsItsCauseAndTheUsage(String line, String cause) {
    assertThatThrownBy(() -> chat(line))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining(cause)
        .hasMessageContaining("usage: !");
  }

  @Test
  void jsonMayNumberItsProposal() {
    assertThat(Request.parse("{\"command\": \"Try\", \"proposal\": 42, \"extra\": []}"))
        .isEqualTo(Request.of(RequestType.TRY, null, "42"));
  }

  @Test
  void jsonHasLimits() {
    assertThatThrownBy(() -> Request.parse("{\"a\":" + "[".repeat(100) + "]".repeat(100) + "}"))
        .hasMessageContaining("nest at most 64 deep");
    assertThatThrownBy(() -> Request.parse(" ".repeat(Request.MAX_BYTES + 1)))
        .hasMessageContaining("at most 65536 bytes");
  }

  @Property(seed = "1", tries = 2000)
  void anyLineIsARequestSilenceOrOneLineOfHelp(@ForAll("lines") String line) {
    try {
      ChatCommand.parse(line, CONFIG)
          .ifPresent(request -> assertThat(Request.parse(Json.write(request))).isEqualTo(request));
    } catch (MalformedException e) {
      assertThat(e.getMessage()).hasLineCount(1).contains("usage: !");
    }
  }

  @Property(seed = "2", tries = 2000)
  void anyTextIsARequestOrMalformed(@ForAll("texts") String text) {
    try {
      Request request = Request.parse(text);
      assertThat(Request.parse(Json.write(request))).isEqualTo(request);
    } catch (MalformedException e) {
      assertThat(e.getMessage()).isNotBlank();
    }
  }

  @Provide
  Arbitrary<String> lines() {
    var commands = Arbitraries.of(RequestType.values()).map(command -> "!" + command);
    var words =
        Arbitraries.oneOf(
            Arbitraries.strings().ofMaxLength(12),
            Arbitraries.of("gadget", "git:gadget", "lp:", "p=1", "p=", "abcd", "42", "\r\n"));
    return Arbitraries.oneOf(commands, words)
        .flatMap(
            first -> words.list().ofMaxSize(4).map(rest -> first + " " + String.join(" ", rest)));
  }

  @Provide
  Arbitrary<String> texts() {
    var names =
        Arbitraries.of("command", "proposal", "target", "commit", "priority", "id", "version");
    var values =
        Arbitraries.oneOf(
            Arbitraries.of(
                "\"land\"",
                "\"status\"",
                "null",
                "1",
                "1e999",
                "99999999999999999999",
                "[]",
                "{}",
                "true",
                "\"\\u0000\""),
            Arbitraries.strings().ofMaxLength(8).map(text -> '"' + text + '"'));
    var objects =
        Arbitraries.maps(names, values)
            .ofMaxSize(4)
            .map(
                fields ->
                    fields.entrySet().stream()
                        .map(field -> '"' + field.getKey() + "\":" + field.getValue())
                        .collect(Collectors.joining(",", "{", "}")));
    return Arbitraries.oneOf(objects, Arbitraries.strings());
  }
}

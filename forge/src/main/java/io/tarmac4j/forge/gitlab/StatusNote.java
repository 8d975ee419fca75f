package io.tarmac4j.forge.gitlab;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.pulls.Markdown;
import io.tarmac4j.forge.pulls.PullStatus;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one note that shows the bot's status. Hidden in it are that status, and the earlier ones that
 * record the end of an approval.
 *
 * @param id null if there is no such note yet
 * @param entries newest first
 */
record StatusNote(@Nullable Long id, List<Entry> entries) {
  private static final int MAX_ENTRIES = 200;
  private static final Pattern FORM =
      Pattern.compile(
          "\\*\\*tarmac\\*\\* [^\\n]*\\n\\n<!-- tarmac-status/1 ([A-Za-z0-9+/=]++) -->\\s*");

  /** A Maintainer can edit the note, so what is read from it is checked. */
  record Entry(String commit, PullStatus status) {
    Entry {
      Stream.of(commit, status.state(), status.text(), status.link())
          .forEach(Objects::requireNonNull);
    }
  }

  record Hidden(List<Entry> entries) {
    Hidden {
      entries = List.copyOf(entries);
    }
  }

  /** If two parts made one at the same moment, the older is kept current. */
  static StatusNote in(List<JsonNode> notes, String bot) {
    List<JsonNode> own = notes.stream().filter(it -> is(it, bot)).toList();
    return new StatusNote(
        own.isEmpty() ? null : own.get(0).path("id").asLong(),
        own.stream().flatMap(it -> read(it.path("body").asText()).stream()).distinct().toList());
  }

  static boolean is(JsonNode note, String bot) {
    return FORM.matcher(note.path("body").asText()).matches()
        && GitLabParser.login(note, "author").equals(bot);
  }

  List<PullStatus> of(String commit) {
    return entries.stream().filter(it -> it.commit.equals(commit)).map(Entry::status).toList();
  }

  String bodyWith(String commit, PullStatus status) {
    List<Entry> kept =
        Stream.concat(
                Stream.of(new Entry(commit, status)),
                entries.stream().filter(it -> it.status.recordsAnEnd()))
            .distinct()
            .limit(MAX_ENTRIES)
            .toList();
    return "**tarmac** %s: %s ([dashboard](<%s>))\n\n<!-- tarmac-status/1 %s -->"
        .formatted(
            status.state().name().toLowerCase(Locale.ROOT),
            Markdown.code(status.text()),
            status.link().replaceFirst("#.*", ""),
            Base64.getEncoder().encodeToString(Json.write(new Hidden(kept)).getBytes(UTF_8)));
  }

  private static List<Entry> read(String body) {
    try {
      String data = FORM.matcher(body).replaceFirst("$1");
      return Json.read(new String(Base64.getDecoder().decode(data), UTF_8), Hidden.class).entries();
    } catch (IllegalArgumentException | MalformedException damaged) {
      return List.of();
    }
  }
}

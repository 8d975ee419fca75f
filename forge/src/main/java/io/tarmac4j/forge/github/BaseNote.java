package io.tarmac4j.forge.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.pulls.Markdown;
import io.tarmac4j.forge.pulls.PullActivity;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The comment with which the bot changes a request's base. GitHub's own record of that change does
 * not name the old base, which is the request's prerequisite.
 */
final class BaseNote {
  private static final Pattern FORM =
      Pattern.compile(
          "Changing the base [^\\n]*\\n\\n<!-- tarmac-base/1 ((?:\\p{XDigit}{2})++) -->");

  private BaseNote() {}

  static String write(String oldBase, String newBase) {
    return "Changing the base from %s to %s, where that branch lands.\n\n<!-- tarmac-base/1 %s -->"
        .formatted(
            Markdown.code(oldBase),
            Markdown.code(newBase),
            HexFormat.of().formatHex(oldBase.getBytes(UTF_8)));
  }

  /** The old base, if this is such a comment. */
  static Optional<String> read(PullActivity.Comment comment, String bot) {
    return Optional.of(FORM.matcher(comment.body()))
        .filter(it -> comment.author().equals(bot) && !comment.edited() && it.matches())
        .map(it -> new String(HexFormat.of().parseHex(it.group(1)), UTF_8));
  }
}

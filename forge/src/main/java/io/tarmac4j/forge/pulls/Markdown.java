package io.tarmac4j.forge.pulls;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what people wrote on a forge, and writes text so that it stays text there. */
public final class Markdown {
  private static final int MAX_COMMENT = 55_000;
  private static final String INDENT = "    ";
  private static final Pattern HTML_COMMENT = Pattern.compile("(?s)<!--.*?(-->|\\z)");
  private static final Pattern HTML_QUOTE =
      Pattern.compile("(?is)<(pre|code|blockquote)[\\s>].*?(</\\1>|\\z)");
  private static final Pattern FENCE =
      Pattern.compile("[ \\t]*+(?:[-*+] |\\d+[.)] )?[ \\t]*+(`{3,}+(?!.*`)|~{3,}+)(.*)");
  private static final Pattern PROSE = Pattern.compile("\\p{L}[\\p{L}\\p{N} ,.;:'\"()/=?%+-]*");
  private static final Pattern FIXES =
      Pattern.compile("(?i)\\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?):? +#(\\d{1,15})\\b");

  private Markdown() {}

  /** Text on one line in a code span, where it can neither mention nor link. */
  public static String code(String text) {
    return "`" + text.replace('`', '\'').replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ") + "`";
  }

  /** A phrase as it is, if nothing in it could mention or link; otherwise as code. */
  static String phrase(String text) {
    return text.matches("[\\p{L}\\p{N} ,;:'()-]*") ? text : code(text);
  }

  /** A link, unless the URL could end it early. */
  static String link(String label, String url) {
    return url.matches("https?://[!-~&&[^<>`\\\\]]+")
        ? "[" + label + "](<" + url + ">)"
        : label + ": " + code(url);
  }

  /**
   * A plain message as a comment. All but a first paragraph of harmless characters is indented,
   * since build output could close a fence, and then mention people or command a bot.
   */
  static String quote(String message) {
    String text = message.replace("\r\n", "\n").replaceAll("[\\p{Cc}&&[^\\n\\t]]", "\uFFFD");
    if (text.length() > MAX_COMMENT / 5) {
      text = shortened(text);
    }
    String[] parts = text.split("\n\n", 2);
    if (!PROSE.matcher(parts[0]).matches()) {
      return indent(text);
    }
    return parts.length == 1 ? text : parts[0] + "\n\n" + indent(parts[1]);
  }

  /** The reverse of {@link #quote}. */
  static String unquote(String comment) {
    return comment.replaceAll("(?md)^" + INDENT, "");
  }

  static String withoutHtmlComments(String text) {
    return HTML_COMMENT.matcher(text.replace("\r\n", "\n")).replaceAll("");
  }

  /** The lines that the writer says in their own voice: not quoted, fenced or hidden. */
  static List<String> ownLines(String text) {
    var lines = new ArrayList<String>();
    String fence = null;
    boolean quoted = false;
    for (String line : text.lines().toList()) {
      Matcher mark = FENCE.matcher(line);
      if (fence != null) {
        boolean closes = line.matches(" {0,3}" + fence + "+\\s*");
        fence = closes ? null : fence;
      } else if (mark.matches()) {
        fence = mark.group(1);
      } else {
        // A quotation runs on to the next blank line, even over lines with no mark.
        quoted = !line.isBlank() && (quoted || line.stripLeading().startsWith(">"));
        lines.add(quoted ? (line.contains("-->") ? "-->" : "") : line);
      }
    }
    String visible = HTML_COMMENT.matcher(String.join("\n", lines)).replaceAll(" ");
    return HTML_QUOTE.matcher(visible).replaceAll(" ").lines().toList();
  }

  /** The text without what is quoted, hidden or code. */
  static String prose(String text) {
    return String.join("\n", ownLines(text)).replaceAll("`[^`\n]*`", "");
  }

  /** The issues of the same repository that a text says it fixes. */
  static List<Long> fixedIssues(String text) {
    return FIXES
        .matcher(prose(text))
        .results()
        .map(it -> Long.valueOf(it.group(1)))
        .distinct()
        .toList();
  }

  /** Drops the middle if the text would be too long once it is indented. */
  private static String shortened(String text) {
    String result = text;
    for (int keep = MAX_COMMENT / 2; indent(result).length() > MAX_COMMENT; keep = keep * 3 / 4) {
      if (2 * keep < text.length()) {
        result = text.substring(0, keep) + "\n[...]\n" + text.substring(text.length() - keep);
      }
    }
    return result;
  }

  private static String indent(String text) {
    return INDENT + text.replace("\n", "\n" + INDENT);
  }
}

package io.tarmac4j.merger.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.config.Config;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns bytes, however they are split, into text without terminal codes or secrets. */
final class OutputSanitizer {
  private static final Pattern TERMINAL_CODE =
      Pattern.compile(
          "\\e\\[[0-?]{0,99}[ -/]{0,9}[@-~]|\\e\\][^\\a\\e\\n]{0,2000}(\\a|\\e\\\\)|\\e[()][0-~]"
              + "|[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\x7F-\\x9F]");
  private static final Pattern UNFINISHED_CODE =
      Pattern.compile("\\e(\\[[0-?]{0,99}[ -/]{0,9}|\\][^\\a\\e\\n]{0,2000}\\e?|[()])?\\z");

  private static final int LONGEST_CODE = 2010;

  private final Config config;
  private final CharsetDecoder decoder =
      UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);
  private ByteBuffer undecoded = ByteBuffer.allocate(0);
  private String unfinishedCode = "";
  private String unscrubbed = "";

  OutputSanitizer(Config config) {
    this.config = config;
  }

  /** The text that these bytes settle. What may begin a secret is held back, except at the end. */
  String next(byte[] bytes, boolean end) {
    undecoded =
        ByteBuffer.allocate(undecoded.remaining() + bytes.length).put(undecoded).put(bytes).flip();
    CharBuffer decoded = CharBuffer.allocate(undecoded.remaining());
    decoder.decode(undecoded, decoded, end);
    String raw = unfinishedCode + decoded.flip();
    Matcher unfinished = UNFINISHED_CODE.matcher(raw);
    int whole =
        !end && unfinished.find(Math.max(0, raw.length() - LONGEST_CODE))
            ? unfinished.start()
            : raw.length();
    unfinishedCode = raw.substring(whole);
    // Codes go first, since one may stand in the middle of a secret.
    String plain = unscrubbed + TERMINAL_CODE.matcher(raw.substring(0, whole)).replaceAll("");
    int settled = end ? plain.length() : config.scrubbableLength(plain);
    unscrubbed = plain.substring(settled);
    return config.scrub(plain.substring(0, settled));
  }
}

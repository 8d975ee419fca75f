package io.tarmac4j.model.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.regex.Pattern;

/** Turns the head and the tail of what a command printed into text. */
final class BoundedOutput {
  private static final int HEAD = 16 * 1024;
  private static final int TAIL = 48 * 1024;

  /** How far a cut may move to reach a line break. A secret cut in two would not be scrubbed. */
  private static final int SLACK = 4 * 1024;

  private static final Pattern TERMINAL_CODES =
      Pattern.compile("\\e\\[[0-?]*[ -/]*[@-~]|[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\x7F]");

  private BoundedOutput() {}

  static OutputBuffer newBuffer() {
    return new OutputBuffer(HEAD, TAIL);
  }

  /** What was kept, without colours or control characters; bytes that are not UTF-8 are U+FFFD. */
  static String text(OutputBuffer buffer) {
    byte[] first;
    byte[] last;
    long size;
    // A process that outlived its command may still be writing.
    synchronized (buffer) {
      first = buffer.head();
      last = buffer.tail();
      size = buffer.size();
    }
    if (size <= HEAD + TAIL) {
      return plain(new String(ByteBuffer.allocate((int) size).put(first).put(last).array(), UTF_8));
    }
    int end = lineStart(first, HEAD - 1, -1, HEAD);
    int start = lineStart(last, 0, 1, 0);
    String beginning = plain(new String(first, 0, end, UTF_8));
    return beginning
        + (beginning.endsWith("\n") ? "" : "\n")
        + "[... "
        + (size - end - (TAIL - start))
        + " bytes left out ...]\n"
        + plain(new String(last, start, TAIL - start, UTF_8));
  }

  private static int lineStart(byte[] bytes, int from, int step, int otherwise) {
    for (int i = 0; i < SLACK; i++) {
      if (bytes[from + i * step] == '\n') {
        return from + i * step + 1;
      }
    }
    return otherwise;
  }

  private static String plain(String text) {
    return TERMINAL_CODES.matcher(text).replaceAll("");
  }
}

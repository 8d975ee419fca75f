package io.tarmac4j.model.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.regex.Pattern;

/** Keeps the head and the tail of what a command prints, however much that is. */
final class BoundedOutput extends OutputStream {
  static final int HEAD = 16 * 1024;
  static final int TAIL = 48 * 1024;

  /** How far a cut may move to reach a line break. A secret cut in two would not be scrubbed. */
  private static final int SLACK = 4 * 1024;

  private static final Pattern TERMINAL_CODES =
      Pattern.compile("\\e\\[[0-?]*[ -/]*[@-~]|[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\x7F]");

  private final ByteArrayOutputStream head = new ByteArrayOutputStream();
  private final byte[] ring = new byte[TAIL];
  private long size;

  @Override
  public void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int count) {
    int at = Math.min(count, HEAD - head.size());
    head.write(bytes, offset, at);
    size += at;
    while (at < count) {
      int position = (int) ((size - HEAD) % TAIL);
      int length = Math.min(count - at, TAIL - position);
      System.arraycopy(bytes, offset + at, ring, position, length);
      at += length;
      size += length;
    }
  }

  synchronized long size() {
    return size;
  }

  /** What was kept, without colours or control characters; bytes that are not UTF-8 are U+FFFD. */
  synchronized String text() {
    var kept = new ByteArrayOutputStream();
    if (size <= HEAD + TAIL) {
      kept.writeBytes(head.toByteArray());
      kept.write(ring, 0, (int) (size - head.size()));
      return plain(kept.toString(UTF_8));
    }
    int oldest = (int) ((size - HEAD) % TAIL);
    kept.write(ring, oldest, TAIL - oldest);
    kept.write(ring, 0, oldest);
    byte[] first = head.toByteArray();
    byte[] last = kept.toByteArray();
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

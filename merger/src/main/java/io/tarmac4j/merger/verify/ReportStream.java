package io.tarmac4j.merger.verify;

import java.io.IOException;
import java.io.InputStream;

/**
 * A report's bytes on their way to the XML parser, within limits. Control characters, which Node
 * writes though XML forbids them, become DEL.
 */
final class ReportStream extends InputStream {
  /** The parser holds a whole tag or comment in memory. */
  private static final int MAX_TAG_BYTES = 4 << 20;

  private final InputStream file;
  private final long limit;
  private long count;
  private long parsed;
  private boolean isUtf16;

  ReportStream(InputStream file, long limit) {
    this.file = file;
    this.limit = limit;
  }

  long count() {
    return count;
  }

  /** The parser has handed on what it has read so far. */
  void markParsed() {
    parsed = count;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    if (count > limit) {
      throw new IOException("the reports are too large");
    } else if (count - parsed > MAX_TAG_BYTES) {
      throw new IOException("it has a tag of more than " + (MAX_TAG_BYTES >> 20) + " MiB");
    }
    int read = file.read(bytes, offset, length);
    for (int i = offset; i < offset + read; i++, count++) {
      byte next = bytes[i];
      isUtf16 |= count < 2 && (next == 0 || next == (byte) 0xff);
      if (!isUtf16 && next >= 0 && next < ' ' && next != '\t' && next != '\n' && next != '\r') {
        bytes[i] = 0x7f;
      }
    }
    return read;
  }
}

package io.tarmac4j.merger.output;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** Holds the start of a build's output until it is taken, and its end. A write never waits. */
final class OutputBuffer extends OutputStream {
  static final int HEAD = 8 << 20;
  static final int TAIL = 512 << 10;

  private final Deque<byte[]> untaken = new ArrayDeque<>();
  private byte[] ring = new byte[0];
  private long size;

  @Override
  public void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int count) {
    int at = (int) Math.max(0, Math.min(count, HEAD - size));
    if (at > 0) {
      untaken.add(Arrays.copyOfRange(bytes, offset, offset + at));
      size += at;
    }
    while (at < count) {
      ring = ring.length == 0 ? new byte[TAIL] : ring;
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

  /** How many bytes between the head and the tail were dropped. */
  synchronized long dropped() {
    return Math.max(0, size - HEAD - TAIL);
  }

  /** The next bytes of the head: whole writes, until there are about this many. */
  synchronized byte[] take(int about) {
    var taken = new ByteArrayOutputStream();
    while (taken.size() < about && !untaken.isEmpty()) {
      taken.writeBytes(untaken.remove());
    }
    return taken.toByteArray();
  }

  /** The last bytes after the head. */
  synchronized byte[] tail() {
    int kept = (int) Math.max(0, Math.min(TAIL, size - HEAD));
    int oldest = (int) (dropped() % TAIL);
    return ByteBuffer.allocate(kept).put(ring, oldest, kept - oldest).put(ring, 0, oldest).array();
  }
}

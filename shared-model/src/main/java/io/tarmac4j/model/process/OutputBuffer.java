package io.tarmac4j.model.process;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** Holds the head of some output until it is taken, and its tail. A write never waits. */
public final class OutputBuffer extends OutputStream {
  private final int headSize;
  private final int tailSize;
  private final Deque<byte[]> untaken = new ArrayDeque<>();
  private byte[] ring = new byte[0];
  private long size;

  /** The sizes are in bytes. */
  public OutputBuffer(int headSize, int tailSize) {
    this.headSize = headSize;
    this.tailSize = tailSize;
  }

  @Override
  public void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int count) {
    int at = (int) Math.max(0, Math.min(count, headSize - size));
    if (at > 0) {
      untaken.add(Arrays.copyOfRange(bytes, offset, offset + at));
      size += at;
    }
    while (at < count) {
      ring = ring.length == 0 ? new byte[tailSize] : ring;
      int position = (int) ((size - headSize) % tailSize);
      int length = Math.min(count - at, tailSize - position);
      System.arraycopy(bytes, offset + at, ring, position, length);
      at += length;
      size += length;
    }
  }

  public synchronized long size() {
    return size;
  }

  /** How many bytes between the head and the tail were dropped. */
  public synchronized long dropped() {
    return Math.max(0, size - headSize - tailSize);
  }

  /** The next bytes of the head: whole writes, until there are about this many. */
  public synchronized byte[] take(int about) {
    var taken = new ByteArrayOutputStream();
    while (taken.size() < about && !untaken.isEmpty()) {
      taken.writeBytes(untaken.remove());
    }
    return taken.toByteArray();
  }

  /** The bytes of the head that have not been taken. */
  synchronized byte[] head() {
    var head = new ByteArrayOutputStream();
    untaken.forEach(head::writeBytes);
    return head.toByteArray();
  }

  /** The last bytes after the head. */
  public synchronized byte[] tail() {
    int kept = (int) Math.max(0, Math.min(tailSize, size - headSize));
    int oldest = (int) (dropped() % tailSize);
    return ByteBuffer.allocate(kept).put(ring, oldest, kept - oldest).put(ring, 0, oldest).array();
  }
}

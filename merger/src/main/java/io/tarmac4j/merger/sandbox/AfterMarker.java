package io.tarmac4j.merger.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;

/** Passes on only what follows a marker. */
final class AfterMarker extends OutputStream {
  private final byte[] marker;
  private final OutputStream sink;
  private int matched;

  AfterMarker(String marker, OutputStream sink) {
    this.marker = marker.getBytes(UTF_8);
    this.sink = sink;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int count) throws IOException {
    int at = offset;
    for (; at < offset + count && matched < marker.length; at++) {
      matched = bytes[at] == marker[matched] ? matched + 1 : bytes[at] == marker[0] ? 1 : 0;
    }
    sink.write(bytes, at, offset + count - at);
  }
}

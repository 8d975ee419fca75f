package io.tarmac4j.deploy.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** Writes to a running {@code git fast-import}. Closing it waits until the refs are updated. */
final class FastImport implements AutoCloseable {
  /** The time of the first generated commit. Fixed times give the same ids in every run. */
  static final long EPOCH = 1_200_000_000;

  private final Process process;
  private final OutputStream stream;

  FastImport(Shell shell, Path repository) throws IOException {
    process = shell.gitCommand(repository, "fast-import", "--quiet", "--done").start();
    stream = new BufferedOutputStream(process.getOutputStream(), 1 << 16);
  }

  void line(String text) throws IOException {
    stream.write((text + "\n").getBytes(UTF_8));
  }

  void blob(int mark, byte[] content) throws IOException {
    line("blob\nmark :" + mark);
    data(content);
  }

  /** Begins a commit. Its {@code from} and {@code merge} lines and its files follow. */
  void commit(String ref, int mark, long time, String message) throws IOException {
    line("commit " + ref + "\nmark :" + mark);
    line("committer Ada Lovelace <ada@example.org> " + time + " +0000");
    data((message + "\n").getBytes(UTF_8));
  }

  void file(String path, byte[] content) throws IOException {
    line("M 100644 inline " + path);
    data(content);
  }

  void file(String path, String text) throws IOException {
    file(path, text.getBytes(UTF_8));
  }

  private void data(byte[] content) throws IOException {
    line("data " + content.length);
    stream.write(content);
    stream.write('\n');
  }

  @Override
  public void close() throws IOException {
    line("done");
    stream.close();
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException("git fast-import failed");
    }
  }
}

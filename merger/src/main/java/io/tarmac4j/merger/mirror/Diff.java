package io.tarmac4j.merger.mirror;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.eclipse.jgit.diff.DiffEntry;
import org.eclipse.jgit.diff.DiffFormatter;
import org.eclipse.jgit.diff.Edit;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

/** The difference between two trees. A long text is cut with a note, but the counts are whole. */
public record Diff(int files, int added, int removed, String text) {
  /** A larger file is shown as binary, which bounds the memory that a diff takes. */
  private static final int LARGEST_TEXT = 4 << 20;

  public static Diff of(Repository repository, ObjectId before, ObjectId after, int mostBytes)
      throws IOException {
    var text = new Head(mostBytes);
    int added = 0;
    int removed = 0;
    try (var formatter = new DiffFormatter(text)) {
      formatter.setRepository(repository);
      formatter.setDetectRenames(true);
      formatter.setQuotePaths(false);
      formatter.setBinaryFileThreshold(LARGEST_TEXT);
      formatter.getRenameDetector().setBigFileThreshold(LARGEST_TEXT);
      List<DiffEntry> entries = formatter.scan(before, after);
      for (DiffEntry entry : entries) {
        for (Edit edit : formatter.toFileHeader(entry).toEditList()) {
          added += edit.getLengthB();
          removed += edit.getLengthA();
        }
        if (!text.cut) {
          formatter.format(entry);
        }
      }
      return new Diff(entries.size(), added, removed, text.lines());
    }
  }

  private static final class Head extends OutputStream {
    private final ByteArrayOutputStream kept = new ByteArrayOutputStream();
    private final int most;
    private boolean cut;

    Head(int most) {
      this.most = most;
    }

    @Override
    public void write(int one) {
      write(new byte[] {(byte) one}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      int room = most - kept.size();
      cut |= length > room;
      kept.write(bytes, offset, Math.min(length, room));
    }

    String lines() {
      String text = kept.toString(UTF_8);
      return cut
          ? text.substring(0, text.lastIndexOf('\n') + 1) + "[The rest of the diff is left out.]\n"
          : text;
    }
  }
}

package io.tarmac4j.forge.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What Git stores in place of a Git LFS file: the content's SHA-256 and size. */
public record LfsPointer(String oid, long size) {
  /** A longer file is no pointer. */
  public static final int MAX_BYTES = 1024;

  private static final Pattern FORM =
      Pattern.compile(
          "\\s*version https://(?:git-lfs|hawser)\\.github\\.com/spec/v1\r?\n(?:ext-.*\r?\n)*"
              + "oid sha256:([0-9a-f]{64})\r?\nsize (\\d{1,18})\\s*");

  /** The pointer that these bytes are, if they are one. */
  public static Optional<LfsPointer> parse(byte[] file) {
    Matcher form = FORM.matcher(new String(file, ISO_8859_1));
    return file.length <= MAX_BYTES && form.matches()
        ? Optional.of(new LfsPointer(form.group(1), Long.parseLong(form.group(2))))
        : Optional.empty();
  }

  String text() {
    return "version https://git-lfs.github.com/spec/v1\noid sha256:"
        + oid
        + "\nsize "
        + size
        + "\n";
  }
}

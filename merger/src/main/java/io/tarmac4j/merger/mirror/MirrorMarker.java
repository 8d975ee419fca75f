package io.tarmac4j.merger.mirror;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tarmac4j.model.config.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A file in a mirror that records its format, and changes if the mirror is replaced. */
record MirrorMarker(Path file, String text) {
  private static final String NAME = "tarmac-mirror";
  private static final int FORMAT = 1;
  private static final Pattern FORM = Pattern.compile("format (\\d{1,9}) .*", Pattern.DOTALL);

  /** Reads a mirror's marker, and first writes one if the mirror is new. */
  static MirrorMarker of(Path mirror) throws IOException {
    Path file = mirror.resolve(NAME);
    if (!Files.exists(file)) {
      Files.writeString(file, "format " + FORMAT + " " + Instant.now() + "\n");
    }
    return new MirrorMarker(file, Files.readString(file, ISO_8859_1));
  }

  static void requireKnownFormat(Path mirror) {
    Matcher form = FORM.matcher(read(mirror.resolve(NAME)));
    if (form.matches() && Integer.parseInt(form.group(1)) > FORMAT) {
      throw new ConfigException(
          mirror + " was made by a newer Tarmac4J. Upgrade, or delete it: it is only a cache");
    }
  }

  boolean isCurrent() {
    return read(file).equals(text);
  }

  private static String read(Path file) {
    try {
      return Files.readString(file, ISO_8859_1);
    } catch (IOException e) {
      return "unreadable";
    }
  }
}

package io.tarmac4j.deploy.init;

import io.tarmac4j.deploy.CommandException;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Ini;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;

/** The operator's tarmac.conf as it was saved, to which text is only ever appended. */
record ConfigText(Dirs dirs, String text, Charset charset) {
  /** A missing file reads as an empty one. */
  static ConfigText read(Dirs dirs) throws IOException {
    byte[] bytes =
        Files.exists(dirs.configFile()) ? Files.readAllBytes(dirs.configFile()) : new byte[0];
    return new ConfigText(dirs, Ini.decode(bytes), Ini.charset(bytes));
  }

  /** The config as it would be with these lines added. */
  Config with(String lines) {
    return Config.parse(text + "\n" + lines, dirs);
  }

  /**
   * Appends in the file's own encoding and line ends. A new file is private: it may get a token.
   */
  void append(String lines) throws IOException {
    Path file = dirs.configFile();
    if (!charset.newEncoder().canEncode(lines)) {
      throw new CommandException(
          file + " is in " + charset + ", which cannot hold the new section; save it as UTF-8");
    }
    if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      Files.createDirectories(Objects.requireNonNull(file.getParent()));
      Files.createFile(
          file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    }
    String gap = text.isEmpty() ? "" : text.endsWith("\n") ? "\n" : "\n\n";
    Files.writeString(
        file,
        (gap + lines).replace("\n", text.contains("\r\n") ? "\r\n" : "\n"),
        charset,
        StandardOpenOption.APPEND);
  }
}

package io.tarmac4j.deploy.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.ErrorMessages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * The log file. It is opened for each line, so that several processes can share it and any of them,
 * or logrotate, can move it aside.
 */
final class LogFile {
  static final long MAX_BYTES = 16L * 1024 * 1024;

  private final Path path;
  private boolean failing;

  LogFile(Path path) {
    this.path = path;
  }

  void append(String line, Consumer<String> complain) {
    try {
      if (!Files.exists(path)) {
        Files.createDirectories(Objects.requireNonNull(path.getParent()));
      } else if (Files.isRegularFile(path) && Files.size(path) > MAX_BYTES) {
        Files.move(path, Path.of(path + ".1"), StandardCopyOption.REPLACE_EXISTING);
      }
      Files.write(
          path,
          (line + "\n").getBytes(UTF_8),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
      failing = false;
    } catch (IOException e) {
      if (!failing) {
        complain.accept("tarmac: cannot write log_file: " + ErrorMessages.describe(e));
      }
      failing = true;
    }
  }
}

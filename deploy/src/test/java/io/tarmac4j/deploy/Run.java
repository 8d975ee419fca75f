package io.tarmac4j.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** One process of the program, with its output kept in files. */
public final class Run {
  private final List<String> command;
  private final Process process;
  private final Path out;
  private final Path err;

  Run(ProcessBuilder builder, Path directory) {
    command = builder.command();
    out = Bot.write(directory.resolve("out"), "");
    err = directory.resolve("err");
    try {
      process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Gives the process a line on its standard input. */
  public void type(String line) throws IOException {
    process.getOutputStream().write((line + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
  }

  /** Waits for it to end by itself. */
  public Run end() {
    return end(Bot.PATIENCE);
  }

  public Run end(Duration patience) {
    try {
      assertThat(process.waitFor(patience.toSeconds(), TimeUnit.SECONDS))
          .as("the end of %s", this)
          .isTrue();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
    return this;
  }

  /** Sends SIGTERM and waits. */
  public Run stop() {
    process.destroy();
    return end();
  }

  /** Sends SIGKILL and waits. */
  public void kill() {
    Programs.kill(process);
  }

  /** Sends a signal by name, such as STOP. */
  public void signal(String name) throws IOException, InterruptedException {
    if (isAlive()) {
      new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid()).start().waitFor();
    }
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public int status() {
    return process.exitValue();
  }

  /** Its standard output so far. */
  public String out() {
    return read(out);
  }

  /** Its standard error so far. */
  public String err() {
    return read(err);
  }

  @Override
  public String toString() {
    return "\n"
        + command
        + (isAlive() ? ", running" : ", exit " + status())
        + "\nstdout:\n"
        + tail(out())
        + "stderr:\n"
        + tail(err());
  }

  private static String tail(String text) {
    return text.substring(Math.max(0, text.length() - 6000));
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package io.tarmac4j.merger.verify;

import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs a test's {@code main} in a process of its own. */
public final class SmallJvm {
  private SmallJvm() {}

  public static ProcessBuilder of(Class<?> main, String argument) {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx256m",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            main.getName(),
            argument)
        .redirectErrorStream(true);
  }

  /** Gives that process alone a disk of 8 MB at this directory. */
  public static ProcessBuilder withSmallDisk(ProcessBuilder jvm, Path directory)
      throws IOException, InterruptedException {
    String bwrap = Programs.require("bwrap").toString();
    if (new ProcessBuilder(bwrap, "--size", "1", "--version").start().waitFor() != 0) {
      throw Programs.unavailable("bubblewrap is too old to make a small disk");
    }
    String disk = Files.createDirectories(directory).toString();
    jvm.command()
        .addAll(0, List.of(bwrap, "--dev-bind", "/", "/", "--size", "8000000", "--tmpfs", disk));
    return jvm;
  }
}

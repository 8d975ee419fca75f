package io.tarmac4j.merger.build;

import java.nio.file.Path;

/** Runs a test's {@code main} in a process of its own. */
final class SmallJvm {
  private SmallJvm() {}

  static ProcessBuilder of(Class<?> main, String argument) {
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
}

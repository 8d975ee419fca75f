package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;

/** What an operator reads in a process's log. */
final class Logs {
  private Logs() {}

  /** The lines that ask for attention, without their times. Not every machine has a sandbox. */
  static List<String> warnings(Run run) {
    return run.err()
        .lines()
        .filter(line -> line.matches("\\S+ \\S+ (WARN|ERROR) .*"))
        .filter(line -> !line.contains("Commands run without a sandbox"))
        .map(line -> line.split(" ", 3)[2])
        .toList();
  }

  /** No error, no stack trace and no library's jargon. */
  static void assertCalm(Run run) {
    assertThat(run.err()).as("%s", run).doesNotContain(" ERROR ", "Exception", "\tat ", "AMQ2");
  }
}

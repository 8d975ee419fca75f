package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.router.status.Formats;
import java.util.concurrent.Callable;

/** Prints what {@code check} finds, a line for each thing, and counts what is not well. */
final class CheckPrinter {
  private final Config config;
  private int problems;
  private int warnings;
  private int untried;

  CheckPrinter(Config config) {
    this.config = config;
  }

  /** Reports the attempt's result or its error, and tells whether it worked. */
  boolean attempt(String what, Callable<String> attempt) {
    try {
      ok(what, attempt.call());
      return true;
    } catch (Exception e) {
      fail(what, ErrorMessages.describe(e));
      return false;
    }
  }

  void ok(String what, String text) {
    print("ok", what, text);
  }

  void warn(String what, String text) {
    warnings++;
    print("warn", what, text);
  }

  void notTried(String what, String text) {
    partlyTried(what, "not tried: " + text);
  }

  /** The text says what was not tried. */
  void partlyTried(String what, String text) {
    untried++;
    print("skip", what, text);
  }

  void fail(String what, String why) {
    problems++;
    print("FAIL", what, why);
  }

  /** Prints the last line, and tells whether no problem was found. */
  boolean finish() {
    String rest =
        (warnings == 0 ? "" : "; " + Formats.count(warnings, "warning"))
            + (untried == 0 ? "" : "; " + Formats.count(untried, "thing") + " not tried");
    if (problems > 0) {
      System.out.println(Formats.count(problems, "problem") + " to mend" + rest + ".");
    } else {
      System.out.println(rest.isEmpty() ? "All is well." : "No problem found" + rest + ".");
    }
    return problems == 0;
  }

  private void print(String verdict, String what, String text) {
    System.out.println(
        "%-4s %s: %s".formatted(verdict, what, TerminalText.hanging(config.scrub(text))));
  }
}

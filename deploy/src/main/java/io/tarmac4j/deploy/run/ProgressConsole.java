package io.tarmac4j.deploy.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.deploy.log.Logging;
import java.io.Console;
import java.io.OutputStream;
import java.io.PrintStream;

/**
 * Standard output, plus on a terminal a progress line that is cleared before anything is printed.
 */
public final class ProgressConsole {
  private static final String CLEAR = "\r\033[K";
  private static final String NO_WRAP = "\033[?7l";
  private static final String WRAP = "\033[?7h";

  private final boolean terminal;
  private final PrintStream out;
  private String shown = "";

  public ProgressConsole() {
    this(false);
  }

  /** A quiet one prints nothing. */
  public ProgressConsole(boolean quiet) {
    terminal = !quiet && hasConsole() && !"dumb".equals(System.getenv("TERM"));
    out = new PrintStream(quiet ? OutputStream.nullOutputStream() : new Clearing(), true, UTF_8);
  }

  /** Whether input and output are a terminal. */
  @SuppressWarnings("SystemConsoleNull") // Where that is so, isTerminal is there to be asked.
  public static boolean hasConsole() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }

  /** Leaves the log's INFO lines to the log file. */
  public void hideInfo() {
    Logging.yieldScreen(this::log);
  }

  public PrintStream out() {
    return out;
  }

  public boolean isTerminal() {
    return terminal;
  }

  /** Replaces the line of progress; with an empty text, removes it. */
  public synchronized void status(String text) {
    if (terminal && !text.equals(shown)) {
      System.err.print(CLEAR + NO_WRAP + TerminalText.text(text) + WRAP);
      shown = text;
    }
  }

  private synchronized void log(String line) {
    status("");
    System.err.println(line);
  }

  private final class Clearing extends OutputStream {
    @Override
    public void write(int value) {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      synchronized (ProgressConsole.this) {
        status("");
        System.out.write(bytes, offset, length);
        System.out.flush();
      }
    }
  }
}

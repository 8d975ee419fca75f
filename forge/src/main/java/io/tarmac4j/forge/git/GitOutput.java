package io.tarmac4j.forge.git;

import static java.nio.charset.StandardCharsets.UTF_8;

/** How a run of git ended, and what it wrote. */
public final class GitOutput {
  private final String command;
  private final int status;
  private final byte[] bytes;
  private final String errors;

  GitOutput(String command, int status, byte[] bytes, String errors) {
    this.command = command;
    this.status = status;
    this.bytes = bytes;
    this.errors = errors;
  }

  /** The exit status. */
  public int status() {
    return status;
  }

  public boolean ok() {
    return status == 0;
  }

  /** Standard output, untouched. */
  public byte[] bytes() {
    return bytes;
  }

  /** Standard output as UTF-8, without its last newline. */
  public String text() {
    String text = new String(bytes, UTF_8);
    return text.endsWith("\n") ? text.substring(0, text.length() - 1) : text;
  }

  /** Standard error without progress reports; if it is very long, its start and its end. */
  public String errors() {
    return errors;
  }

  /** This, if git exited 0; otherwise a {@link GitException} with git's error output. */
  public GitOutput orThrow() {
    if (!ok()) {
      throw new GitException(command + " failed with status " + status + ": " + errors);
    }
    return this;
  }
}

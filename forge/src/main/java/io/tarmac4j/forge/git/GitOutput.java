package io.tarmac4j.forge.git;

import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * How a run of git ended, and what it wrote.
 *
 * @param bytes standard output
 * @param errors standard error without progress reports; if it is very long, its start and its end
 */
@SuppressWarnings("ArrayRecordComponent") // Outputs are never compared.
public record GitOutput(String command, int status, byte[] bytes, String errors) {
  public boolean ok() {
    return status == 0;
  }

  /** Standard output as UTF-8, without its last newline. */
  public String text() {
    String text = new String(bytes, UTF_8);
    return text.endsWith("\n") ? text.substring(0, text.length() - 1) : text;
  }

  /** This, if git exited 0; otherwise a {@link GitException} with git's error output. */
  public GitOutput orThrow() {
    if (!ok()) {
      throw new GitException(command + " failed with status " + status + ": " + errors);
    }
    return this;
  }
}

package io.tarmac4j.model.messages;

/** A message or a command cannot be read. The text is one line, fit to show to its sender. */
public final class MalformedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public MalformedException(String message) {
    super(message);
  }
}

package io.tarmac4j.model;

import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.regex.Pattern;

/** Turns exceptions into messages for people. */
public final class ErrorMessages {
  /** The messages of Camel's and Spring's wrapper exceptions, which say nothing useful. */
  private static final Pattern WRAPPER =
      Pattern.compile("(Uncategorized e|E)xception occurred during ");

  private ErrorMessages() {}

  /** The exception's message, followed by those of its causes that add something. */
  public static String describe(Throwable fault) {
    StringBuilder text = new StringBuilder();
    Throwable cause = fault;
    for (int depth = 0; cause != null && depth < 10; depth++, cause = cause.getCause()) {
      Throwable inner = cause.getCause();
      boolean onlyWraps =
          inner != null
              && (cause.getMessage() == null
                  || inner.toString().equals(cause.getMessage())
                  || WRAPPER.matcher(cause.getMessage()).lookingAt());
      String words = words(cause);
      if (!onlyWraps && text.indexOf(words) < 0) {
        text.append(text.isEmpty() ? "" : ": ").append(words);
      }
    }
    return text.toString();
  }

  private static String words(Throwable fault) {
    String message =
        Objects.requireNonNullElse(fault.getMessage(), fault.getClass().getSimpleName());
    if (fault instanceof NoSuchFileException) {
      return message + " does not exist";
    } else if (fault instanceof AccessDeniedException) {
      return message + ": permission denied";
    } else if (fault instanceof FileAlreadyExistsException) {
      return message + " is in the way";
    }
    return fault instanceof UnknownHostException ? "unknown host " + message : message;
  }
}

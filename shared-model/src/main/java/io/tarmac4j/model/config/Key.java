package io.tarmac4j.model.config;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A key of tarmac.conf.
 *
 * @param name its name, in lower case
 * @param type how its value is read
 * @param fallback its default, as it would be written; null if it has none
 */
public record Key<T>(String name, Scope scope, Type<T> type, @Nullable String fallback) {
  public enum Scope {
    /** Only in {@code [Tarmac]}. */
    GLOBAL,
    /** In a target's section, or in {@code [Tarmac]} for all targets. */
    TARGET,
    /** As TARGET, and also in the tarmac.conf at the target's tip. */
    IN_TREE
  }

  public interface Type<T> {
    /**
     * Reads a value, or throws an IllegalArgumentException that says what is wrong with it.
     *
     * @param base the directory that relative paths start from
     */
    T read(String text, Path base);
  }

  /** Whether the value is a secret, and so may also come from the file named by NAME_file. */
  public boolean isSecret() {
    return type.equals(Types.SECRET);
  }
}

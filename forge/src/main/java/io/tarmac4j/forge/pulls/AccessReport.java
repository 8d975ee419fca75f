package io.tarmac4j.forge.pulls;

import static io.tarmac4j.forge.ForgeException.permanent;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Collects what {@link PullApi#check} finds. */
public final class AccessReport {
  private final List<String> missing = new ArrayList<>();
  private final List<String> remarks = new ArrayList<>();

  /** Adds something that must be fixed, unless {@code holds}. */
  public void require(boolean holds, String otherwise) {
    if (!holds) {
      missing.add(otherwise);
    }
  }

  /** Adds something that the operator should know, unless {@code holds}. */
  public void advise(boolean holds, String otherwise) {
    if (!holds) {
      remarks.add(otherwise);
    }
  }

  /** The summary with the remarks; or a {@link ForgeException} with all that must be fixed. */
  public String finish(String summary) {
    if (!missing.isEmpty()) {
      throw permanent(String.join("; ", missing));
    }
    return Stream.concat(Stream.of(summary), remarks.stream()).collect(Collectors.joining("; "));
  }
}

package io.tarmac4j.merger.message;

import io.tarmac4j.forge.ForgeProvider;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** Finds the bugs that messages claim to fix, in any forge's notation. */
public final class Bugs {
  /** The most that one proposal may fix. */
  public static final int MOST = 1000;

  private Bugs() {}

  /** The linked bugs and those that the messages name, in ascending order. */
  public static List<Long> of(Collection<Long> linked, Collection<String> messages) {
    Stream<Long> named =
        messages.stream()
            .flatMap(text -> ForgeProvider.all().stream().map(forge -> forge.bugsNamedIn(text)))
            .flatMap(List::stream);
    return Stream.concat(linked.stream(), named).distinct().limit(MOST).sorted().toList();
  }
}

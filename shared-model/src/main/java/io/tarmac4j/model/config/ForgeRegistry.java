package io.tarmac4j.model.config;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;

/** The kinds of forge, each a line of the forge module's service file for {@link ForgeSyntax}. */
public final class ForgeRegistry {
  private static final List<ForgeSyntax> ALL =
      ServiceLoader.load(ForgeSyntax.class, ForgeSyntax.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .filter(forge -> !forge.prefixes().isEmpty())
          .toList();

  private ForgeRegistry() {}

  public static List<ForgeSyntax> all() {
    return ALL;
  }

  /** The forge whose sections begin with this prefix. */
  public static Optional<ForgeSyntax> find(String prefix) {
    return ALL.stream().filter(forge -> forge.prefixes().contains(prefix)).findFirst();
  }

  /** Whether a word has the form of a target's full name. A URL does not. */
  public static boolean isTargetName(String word) {
    String[] parts = word.split(":", 2);
    return parts.length == 2 && !parts[1].startsWith("//") && find(parts[0]).isPresent();
  }

  /** Whether a word is the full name of a target that works with no section. */
  public static boolean needsNoSection(String word) {
    return isTargetName(word) && !find(word.split(":", 2)[0]).orElseThrow().needsSection();
  }

  /** As {@link ForgeSyntax#privacyFollowsRepository}, for a target's forge. */
  public static boolean privacyFollowsRepository(Target target) {
    return find(target.forge()).filter(ForgeSyntax::privacyFollowsRepository).isPresent();
  }

  /** The form of each forge's sections, for messages. */
  public static String sectionForms() {
    return ALL.stream()
        .map(forge -> "[%s:%s[:BRANCH]]".formatted(forge.prefixes().get(0), forge.repositoryForm()))
        .collect(joining(" or "));
  }

  /** The start of a section for a Git URL or path, from the first forge that serves it. */
  public static String sectionFor(String gitUrl) {
    return ALL.stream().flatMap(forge -> forge.sectionFor(gitUrl).stream()).findFirst().orElse("");
  }
}

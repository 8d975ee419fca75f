package io.tarmac4j.model.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * What a kind of forge adds to tarmac.conf. This is the part of the forge module's {@code
 * ForgeProvider} that reading the file needs; see {@link ForgeRegistry}.
 */
public interface ForgeSyntax {
  /** The prefixes of its sections, without the colon. The first is the usual one. */
  List<String> prefixes();

  /** How a section names the repository, for messages: {@code OWNER/REPO}, for example. */
  String repositoryForm();

  /** Throws an IllegalArgumentException that says what to write, if the name is not valid. */
  default void checkRepository(String repository) {}

  /**
   * False if a target's name says all that is needed, so a command may name one with no section.
   */
  default boolean needsSection() {
    return true;
  }

  /** Its own keys. Several forges may list the same key. */
  default List<Key<?>> keys() {
    return List.of();
  }

  /** Those of its keys that guard trunk, so that a near miss of one is an error. */
  default List<Key<?>> guardKeys() {
    return List.of();
  }

  /** The files with secrets that a target's own keys name, which commands must not see. */
  default List<Path> secretFiles(Target target) {
    return List.of();
  }

  /** The default of {@code stale_votes} for its targets. */
  default StaleVotes staleVotes() {
    return StaleVotes.COUNT;
  }

  /** True if a proposal is private only because its whole repository is. */
  default boolean privacyFollowsRepository() {
    return false;
  }

  /** What is wrong with the keys of one of its targets, worded to follow the section's name. */
  default Optional<String> problem(Target target) {
    return Optional.empty();
  }

  /** The start of a section for the repository at a Git URL, if this forge serves that URL. */
  default Optional<String> sectionFor(String gitUrl) {
    return Optional.empty();
  }
}

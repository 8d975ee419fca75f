package io.tarmac4j.forge;

/** A branch of a remote, by its full name, such as {@code refs/heads/main}. */
public record Branch(Remote remote, String ref) {
  /** Its name without {@code refs/heads/}. */
  public String name() {
    return ref.replaceFirst("^refs/heads/", "");
  }
}

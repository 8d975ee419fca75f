package io.tarmac4j.model.plugin;

/**
 * A plugin in a jar, found by {@link java.util.ServiceLoader}. Override the hooks that you need.
 *
 * <p>One instance serves every target, from several threads at once, and a hook may be called again
 * for the same thing. A hook that throws, or outlasts {@code plugin_timeout}, is tried again later;
 * a failing pre_merge or pre_commit hook blocks landing meanwhile.
 */
public interface Plugin {
  /** The name in {@code tarmac plugins}, in the log and in comments. */
  default String name() {
    return getClass().getName();
  }

  /** Runs before a build's merges. Anything but a pass postpones the build and rejects nothing. */
  default Decision preMerge(PreMerge build) throws Exception {
    return Decision.pass();
  }

  /** Runs for each proposal on its merged tree. */
  default Decision preCommit(PreCommit merge) throws Exception {
    return Decision.pass();
  }

  /** Runs for each proposal that has landed. */
  default void postCommit(PostCommit landed) throws Exception {}

  /** Runs when a target's queue has drained. */
  default void postMerge(PostMerge drained) throws Exception {}
}

package io.tarmac4j.model.messages;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Exactly what passed a build. The router hands it back unchanged in {@link Job.Land}, and the
 * merger pushes only if all of it still holds.
 *
 * @param base trunk's tip when the build began
 * @param tree the tree that passed
 * @param rules a digest of the rules that it passed, those in trunk's tarmac.conf included
 * @param texts for each proposal's id, a digest of its commit, message, description and
 *     prerequisite. Each has its own, because the lower proposals of a stack may land first
 * @param inputs if the checks ran in builds of their own, the input ids that passed. They then
 *     count in place of {@code tree}
 */
public record PassedBuild(
    String base,
    String tree,
    String rules,
    Map<String, String> texts,
    @Nullable List<String> inputs) {
  public PassedBuild(String base, String tree, String rules, Map<String, String> texts) {
    this(base, tree, rules, texts, null);
  }

  public PassedBuild withInputs(List<String> passed) {
    return new PassedBuild(base, tree, rules, texts, passed);
  }
}

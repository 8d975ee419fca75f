package io.tarmac4j.model.messages;

import java.util.Map;

/**
 * Exactly what passed a build. The router hands it back unchanged in {@link Job.Land}, and the
 * merger pushes only if all of it still holds.
 *
 * @param base trunk's tip when the build began
 * @param tree the tree that passed
 * @param rules a digest of the rules that it passed, those in trunk's tarmac.conf included
 * @param texts for each proposal's id, a digest of its commit, message, description and
 *     prerequisite. Each has its own, because the lower proposals of a stack may land first
 */
public record PassedBuild(String base, String tree, String rules, Map<String, String> texts) {}

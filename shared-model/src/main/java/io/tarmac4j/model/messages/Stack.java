package io.tarmac4j.model.messages;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a build was made of.
 *
 * @param trunk the tip that it began from
 * @param trunkTree that tip's tree
 * @param layers a layer for each change that trunk did not yet hold, in order
 * @param checks null if the target has no named checks
 */
public record Stack(
    String trunk, String trunkTree, List<Layer> layers, @Nullable CheckReport checks) {
  public Stack(String trunk, String trunkTree, List<Layer> layers) {
    this(trunk, trunkTree, layers, null);
  }

  public Stack with(CheckReport report) {
    return new Stack(trunk, trunkTree, layers, report);
  }

  /**
   * One merged change.
   *
   * @param revision the commit that was merged
   * @param tree the tree after merging it and the layers beneath it
   */
  public record Layer(String proposal, String revision, String tree) {}

  /** The tree that the commands ran on. */
  public String tree() {
    return layers.isEmpty() ? trunkTree : layers.get(layers.size() - 1).tree();
  }
}

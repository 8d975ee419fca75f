package io.tarmac4j.router.planner;

import java.util.List;

/**
 * What the planner wants done.
 *
 * @param cancel the indexes in {@link Backlog#builds} of the builds to cancel
 * @param start the builds to start, the most valuable first
 */
public record Plan(List<Integer> cancel, List<List<Integer>> start) {}

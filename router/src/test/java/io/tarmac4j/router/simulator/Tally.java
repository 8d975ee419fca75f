package io.tarmac4j.router.simulator;

import java.util.ArrayList;
import java.util.List;

/** What one policy made of one scenario, over all seeds. */
final class Tally {
  private final List<Double> waits = new ArrayList<>();
  private final List<Double> rejections = new ArrayList<>();
  private double machineTime;
  private int proposals;
  private int builds;
  private int wronged;

  void landed(double wait) {
    proposals++;
    waits.add(wait);
  }

  void rejected(boolean bad) {
    proposals++;
    wronged += bad ? 0 : 1;
  }

  void rejectedAfter(double wait) {
    rejections.add(wait);
  }

  void worked(double time) {
    machineTime += time;
  }

  /** In builds, for each proposal. A cancelled job counts until it was cancelled. */
  double machineTime() {
    return machineTime / proposals;
  }

  double meanTimeToRejection() {
    return rejections.stream().mapToDouble(wait -> wait).average().orElse(0);
  }

  void buildStarted() {
    builds++;
  }

  /** Of the changes that landed, from approval. */
  double meanWait() {
    return waits.stream().mapToDouble(wait -> wait).average().orElseThrow();
  }

  double percentile95() {
    return waits.stream().sorted().toList().get(waits.size() * 95 / 100);
  }

  /** Cancelled builds count too. */
  int builds() {
    return builds;
  }

  double buildsPerProposal() {
    return (double) builds / proposals;
  }

  int rejections() {
    return rejections.size();
  }

  int proposals() {
    return proposals;
  }

  /** Good changes that were rejected for a flaky build. */
  int wronged() {
    return wronged;
  }
}

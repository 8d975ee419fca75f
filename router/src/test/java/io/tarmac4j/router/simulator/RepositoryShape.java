package io.tarmac4j.router.simulator;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * How changes relate to checks and to one another.
 *
 * @param checks how many equal parts a build has; 0 for one command
 * @param clash the share of changes that fail together with one of the three before them
 * @param conflict the share that conflict with one of those
 */
record RepositoryShape(int checks, double clash, double conflict) {
  static final RepositoryShape PLAIN = new RepositoryShape(0, 0, 0);

  /** Three seconds of a ten-minute build. */
  private static final double MERGING = 0.005;

  List<String> checkNames() {
    return IntStream.range(0, checks).mapToObj(it -> "c" + it).toList();
  }

  /** A change touches one check (80%), two (15%), or a file that all share (5%). */
  void shape(Branch branch, int number, Project project, SplittableRandom random) {
    double roll = random.nextDouble();
    int count = Math.min(checks, roll < 0.8 ? 1 : roll < 0.95 ? 2 : checks);
    var names = new ArrayList<>(checkNames());
    Collections.shuffle(names, new Random(random.nextLong()));
    names.subList(0, count).forEach(branch::touching);
    var neighbour = project.branch(String.valueOf(number - 1 - random.nextInt(3)));
    roll = random.nextDouble();
    if (neighbour != null && roll < clash) {
      branch.failsWith(neighbour);
    } else if (neighbour != null && roll < clash + conflict) {
      branch.conflictsWith(neighbour);
    }
  }

  /** How long a job that has begun takes, if a whole build would take {@code build}. */
  double duration(Work work, double build) {
    return work.onlyMerged() ? MERGING : build / Math.max(1, checks);
  }
}

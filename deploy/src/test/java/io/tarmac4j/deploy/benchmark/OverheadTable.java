package io.tarmac4j.deploy.benchmark;

import io.tarmac4j.deploy.benchmark.Lander.Cost;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The medians of each comparison, as a Markdown table. */
final class OverheadTable {
  private record Row(List<Cost> baseline, List<Cost> measured) {}

  private final Map<String, Row> rows = new LinkedHashMap<>();

  void add(String name, Cost baseline, Cost measured) {
    if (!baseline.tree().equals(measured.tree())) {
      throw new IllegalStateException(name + ": the two sides ended with different trees");
    }
    Row row = rows.computeIfAbsent(name, key -> new Row(new ArrayList<>(), new ArrayList<>()));
    row.baseline().add(baseline);
    row.measured().add(measured);
    System.err.printf(
        "%s: %.1f s against %.1f s%n", name, measured.time().wall(), baseline.time().wall());
  }

  @Override
  public String toString() {
    var table =
        new StringBuilder(
            """
            | Case | Baseline | Tarmac4J | Ratio | Ratio of processor time \
            | Connections for each landing (baseline) | Requests for each landing (baseline) |
            |---|---|---|---|---|---|---|
            """);
    rows.forEach((name, row) -> table.append(format(name, row)));
    return table.toString();
  }

  private static String format(String name, Row row) {
    return "| %s | %.1f s | %.1f s | %.2f | %.2f | %s | %s |\n"
        .formatted(
            name,
            median(row.baseline(), cost -> cost.time().wall()),
            median(row.measured(), cost -> cost.time().wall()),
            ratio(row, cost -> cost.time().wall()),
            ratio(row, cost -> cost.time().processor()),
            counts(row, cost -> (double) cost.traffic().connections() / cost.landings()),
            counts(row, cost -> (double) cost.traffic().requests() / cost.landings()));
  }

  private static double ratio(Row row, ToDoubleFunction<Cost> part) {
    return median(row.measured(), part) / median(row.baseline(), part);
  }

  private static String counts(Row row, ToDoubleFunction<Cost> part) {
    double measured = median(row.measured(), part);
    return measured == 0 ? "" : "%.1f (%.1f)".formatted(measured, median(row.baseline(), part));
  }

  private static double median(List<Cost> costs, ToDoubleFunction<Cost> part) {
    double[] sorted = costs.stream().mapToDouble(part).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}

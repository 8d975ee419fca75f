package io.tarmac4j.forge.launchpad;

import static java.util.Comparator.comparing;

import io.tarmac4j.forge.launchpad.api.ApiEntry;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** A project's active milestones. */
record Milestones(List<ApiEntry> active) {

  Optional<ApiEntry> named(String name) {
    return active.stream().filter(milestone -> name(milestone).equals(name)).findFirst();
  }

  /** The next one due, else the first by name of those with no date, else the last one overdue. */
  Optional<ApiEntry> current(LocalDate today) {
    List<ApiEntry> dated =
        active.stream()
            .filter(one -> !date(one).isEmpty())
            .sorted(comparing(Milestones::date))
            .toList();
    return dated.stream()
        .filter(one -> date(one).compareTo(today.toString()) >= 0)
        .findFirst()
        .or(
            () ->
                active.stream().filter(one -> date(one).isEmpty()).min(comparing(Milestones::name)))
        .or(() -> dated.stream().reduce((earlier, later) -> later));
  }

  private static String name(ApiEntry milestone) {
    return milestone.required("name");
  }

  /** In ISO 8601, which sorts as text. */
  private static String date(ApiEntry milestone) {
    return milestone.text("date_targeted").orElse("");
  }
}

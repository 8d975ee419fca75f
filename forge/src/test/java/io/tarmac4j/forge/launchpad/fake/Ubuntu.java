package io.tarmac4j.forge.launchpad.fake;

import java.util.List;
import java.util.Map;

/** The distribution that recipes are built for. */
final class Ubuntu extends Entry {
  private final List<Plain> series;

  Ubuntu(Site site) {
    super(site, "ubuntu", "distribution");
    series =
        List.of(
            series(site, "trusty", "14.04", false),
            series(site, "jammy", "22.04", true),
            series(site, "noble", "24.04", true),
            series(site, "oracular", "24.10", true));
  }

  private static Plain series(Site site, String name, String version, boolean active) {
    return site.add(
        new Plain(
            site,
            "ubuntu/" + name,
            "distro_series",
            Map.of("name", name, "version", version, "active", active)));
  }

  @Override
  void describe(Map<String, Object> fields) {
    fields.put("name", "ubuntu");
    fields.put("current_series_link", series.get(series.size() - 1));
  }

  @Override
  Object read(String operation, Arguments arguments) {
    if (!operation.equals("getSeries")) {
      return super.read(operation, arguments);
    }
    String asked = arguments.text("name_or_version");
    return series.stream()
        .filter(one -> asked.equals(one.value("name")) || asked.equals(one.value("version")))
        .findFirst()
        .orElseThrow(() -> new Refusal(404, "No such distribution series: '" + asked + "'."));
  }
}

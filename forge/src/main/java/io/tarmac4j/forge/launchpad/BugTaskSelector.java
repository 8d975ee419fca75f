package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.Operation;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Selects the task of a bug that a landing on the target resolves.
 *
 * @param project the project, or the package, whose bugs the target's changes fix
 * @param taskTargets what that task may be filed against, the best first
 */
record BugTaskSelector(ApiEntry project, List<String> taskTargets) {

  /** Empty if the target's repository belongs to nothing that the bot can see. */
  static Optional<BugTaskSelector> of(WebService service, Target target, InstantSource clock) {
    String name = target.find(Keys.BUG_PROJECT).orElse(null);
    Optional<ApiEntry> project;
    if (name == null) {
      ApiEntry repository = new TargetRepository(service, target, clock).entry();
      project = repository.text("target_link").flatMap(service::find);
    } else {
      project = service.find(Operation.encodePath(name));
      if (project.isEmpty()) {
        throw unknown("bug_project", name);
      }
    }
    return project.map(found -> new BugTaskSelector(found, taskTargets(service, target, found)));
  }

  Optional<ApiEntry> among(List<ApiEntry> tasks) {
    return taskTargets.stream()
        .flatMap(link -> tasks.stream().filter(task -> task.has("target_link", link)))
        .findFirst();
  }

  /** The project's own task tracks its development focus, and no other series. */
  private static List<String> taskTargets(WebService service, Target target, ApiEntry project) {
    String name = target.find(Keys.BUG_SERIES).orElse(null);
    String type = project.text("resource_type_link").orElse("");
    if (type.endsWith("#distribution") || type.endsWith("#distribution_source_package")) {
      return name == null ? List.of(project.link()) : inDistribution(service, project, name);
    }
    Optional<String> focus = project.text("development_focus_link");
    if (name != null) {
      var lookUp = Operation.named("getSeries").text("name", name);
      String series =
          service
              .find(project.link(), lookUp)
              .orElseThrow(() -> unknown("bug_series", name))
              .link();
      if (!focus.equals(Optional.of(series))) {
        return List.of(series);
      }
    }
    return Stream.concat(focus.stream(), Stream.of(project.link())).toList();
  }

  /** The task of a distribution, or of its package, tracks its current series and no other. */
  private static List<String> inDistribution(WebService service, ApiEntry project, String name) {
    String path = service.path(project.link());
    String root = path.split("/", 2)[0];
    ApiEntry distribution = service.get(root);
    var lookUp =
        Operation.named("getSeries").text("name_or_version", name.toLowerCase(Locale.ROOT));
    String series =
        service
            .find(distribution.link(), lookUp)
            .orElseThrow(() -> unknown("bug_series", name))
            .link();
    String own = series + path.substring(root.length());
    return distribution.has("current_series_link", series)
        ? List.of(own, project.link())
        : List.of(own);
  }

  private static ForgeException unknown(String key, String name) {
    return permanent(key + " names " + name + ", which Launchpad does not know");
  }
}

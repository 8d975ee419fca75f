package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.Operation;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.forge.launchpad.api.WriteResult;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks Launchpad to build source package recipes. A build that is pending counts as requested. */
record LaunchpadRecipes(WebService service) {
  private static final Logger LOG = LoggerFactory.getLogger(LaunchpadRecipes.class);

  /**
   * Requests one build for each series into the recipe's daily archive. A series that is refused
   * does not stop the others; the refusals are thrown together at the end.
   *
   * @param name {@code OWNER/NAME}
   * @param series names or versions of Ubuntu's series
   */
  void build(String name, List<String> series) {
    ApiEntry recipe = recipe(name);
    String archive = recipe.text("daily_build_archive_link").orElse(null);
    if (archive == null) {
      throw permanent(
          "The recipe " + name + " has no daily build archive that the bot's account may see");
    }
    var refusals = new ArrayList<String>();
    var links = new LinkedHashSet<String>();
    for (String one : series) {
      var lookUp =
          Operation.named("getSeries").text("name_or_version", one.toLowerCase(Locale.ROOT));
      service
          .find("ubuntu", lookUp)
          .ifPresentOrElse(
              found -> links.add(found.link()),
              () -> refusals.add(one + " (Ubuntu has no such series)"));
    }
    String outage = null;
    for (String link : links) {
      WriteResult written =
          service.post(
              recipe.link(),
              Operation.named("requestBuild")
                  .bare("archive", archive)
                  .bare("distroseries", link)
                  .bare("pocket", "Release"));
      if (written.status() >= 500 && !written.message().contains("NonPPABuildRequest")) {
        outage = "Launchpad failed to build %s (%s)".formatted(name, written.message());
      } else if (written.isRefused() && !written.message().contains("already pending")) {
        refusals.add(ApiEntry.lastSegment(link) + " (" + written.message() + ")");
      } else {
        LOG.info("Requested a build of {} for {}", name, ApiEntry.lastSegment(link));
      }
    }
    if (outage != null) {
      throw ForgeException.temporary(outage);
    } else if (!refusals.isEmpty()) {
      throw permanent("Launchpad refused to build " + name + " for " + String.join(", ", refusals));
    }
  }

  private ApiEntry recipe(String name) {
    String[] parts = name.replaceFirst("^~", "").split("/", 2);
    var lookUp = Operation.named("getRecipe").text("name", parts[1]);
    return service
        .find("~" + Operation.encodePath(parts[0]), lookUp)
        .orElseThrow(
            () -> permanent("package_recipe names " + name + ", which Launchpad does not know"));
  }
}

package io.tarmac4j.forge.launchpad.fake;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A source package recipe. Members of its owner may upload to its archive. */
public final class FakeRecipe extends Entry {
  private final FakePerson owner;
  private final List<String> builds = new CopyOnWriteArrayList<>();
  private final Set<String> pending = ConcurrentHashMap.newKeySet();
  private volatile Entry archive;

  FakeRecipe(FakePerson owner, String name) {
    super(owner.site, owner.path() + "/+recipe/" + name, "source_package_recipe");
    this.owner = owner;
    this.archive =
        site.add(new Plain(site, owner.path() + "/+archive/ubuntu/daily", "archive", Map.of()));
  }

  /** The series of every build that was accepted, in order. */
  public List<String> builds() {
    return List.copyOf(builds);
  }

  /** Starts the pending builds, so that the same can be requested again. */
  public void startBuilds() {
    pending.clear();
  }

  public FakeRecipe withoutArchive() {
    archive = null;
    return this;
  }

  @Override
  void describe(Map<String, Object> fields) {
    fields.put("daily_build_archive_link", archive);
  }

  @Override
  Object write(String operation, Arguments arguments) {
    if (!operation.equals("requestBuild")) {
      return super.write(operation, arguments);
    }
    Plain series = arguments.link("distroseries", Plain.class);
    String name = (String) series.value("name");
    if (!arguments.link("archive", Plain.class).equals(archive)) {
      throw new Refusal(500, "NonPPABuildRequest");
    } else if (!arguments.text("pocket").equals("Release") || !owner.includes(arguments.caller())) {
      throw new Refusal(403, "Signer has no upload rights to this PPA.");
    } else if (!Boolean.TRUE.equals(series.value("active"))) {
      throw new Refusal(400, "A build against this distro is not allowed.");
    } else if (!pending.add(name)) {
      throw new Refusal(400, "An identical build of this recipe is already pending.");
    }
    builds.add(name);
    return new Plain(
        site,
        archive.path() + "/+recipebuild/" + site.nextId(),
        "source_package_recipe_build",
        Map.of("buildstate", "Needs building"));
  }
}

package io.tarmac4j.forge.launchpad.fake;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** A project, whose development focus is its series "trunk". */
public final class FakeProject extends Entry {
  volatile FakeRepository defaultRepository;
  private final List<Plain> milestones = new CopyOnWriteArrayList<>();
  private volatile FakePerson supervisor;

  FakeProject(Site site, String name) {
    super(site, name, "project");
  }

  /** Registers a bare repository. The first becomes the project's default. */
  public FakeRepository repository(FakePerson owner, Path gitDir) {
    FakeRepository repository = site.add(new FakeRepository(owner, this, gitDir));
    if (defaultRepository == null) {
      defaultRepository = repository;
    }
    return repository;
  }

  public Entry series(String name) {
    String path = path() + "/" + name;
    return site.findOrAdd(
        path, Plain.class, () -> new Plain(site, path, "project_series", Map.of("name", name)));
  }

  /** Adds an active milestone; the date may be null. */
  public Entry milestone(String name, LocalDate date) {
    var fields = new HashMap<String, Object>(Map.of("name", name));
    fields.put("date_targeted", date == null ? null : date.toString());
    Plain milestone =
        site.add(new Plain(site, path() + "/+milestone/" + name, "milestone", fields));
    milestones.add(milestone);
    return milestone;
  }

  /** Who may set milestones, and move any task anywhere. */
  public FakeProject supervisedBy(FakePerson team) {
    supervisor = team;
    return this;
  }

  boolean privileges(FakePerson person) {
    return supervisor != null && supervisor.includes(person);
  }

  @Override
  void describe(Map<String, Object> fields) {
    fields.put("name", path());
    fields.put("development_focus_link", series("trunk"));
  }

  @Override
  Map<String, List<? extends Entry>> collections() {
    return Map.of("active_milestones", milestones);
  }

  @Override
  Object read(String operation, Arguments arguments) {
    series("trunk");
    return operation.equals("getSeries")
        ? site.find(path() + "/" + arguments.text("name"))
        : super.read(operation, arguments);
  }
}

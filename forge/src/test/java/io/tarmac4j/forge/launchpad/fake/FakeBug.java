package io.tarmac4j.forge.launchpad.fake;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** A bug. Its status lives on its tasks. */
public final class FakeBug extends Entry {
  final int number;
  private final List<FakeTask> tasks = new CopyOnWriteArrayList<>();

  FakeBug(Site site, int number) {
    super(site, "bugs/" + number, "bug");
    this.number = number;
  }

  public FakeTask task(FakeProject project) {
    return add(new FakeTask(this, project, project));
  }

  public FakeTask task(FakeProject project, String series) {
    return add(new FakeTask(this, project, project.series(series)));
  }

  /** A task of Ubuntu, such as "ubuntu/noble" or "ubuntu/noble/+source/widget". */
  public FakeTask task(String path) {
    var target =
        site.findOrAdd(path, Entry.class, () -> new Plain(site, path, "source_package", Map.of()));
    return add(new FakeTask(this, new FakeProject(site, "ubuntu"), target));
  }

  private FakeTask add(FakeTask task) {
    tasks.add(site.add(task));
    return task;
  }

  @Override
  void describe(Map<String, Object> fields) {
    fields.put("id", number);
    fields.put("title", "Bug " + number);
  }

  @Override
  Map<String, List<? extends Entry>> collections() {
    return Map.of("bug_tasks", tasks);
  }
}

package io.tarmac4j.forge.launchpad.fake;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;

/** A bug's task in a project or in one of its series. */
public final class FakeTask extends Entry {
  private static final List<String> STATUSES =
      List.of(
          "New",
          "Incomplete",
          "Opinion",
          "Invalid",
          "Won't Fix",
          "Expired",
          "Confirmed",
          "Triaged",
          "In Progress",
          "Deferred",
          "Fix Committed",
          "Fix Released",
          "Does Not Exist",
          "Unknown");
  private static final List<String> GUARDED =
      List.of("Won't Fix", "Deferred", "Does Not Exist", "Fix Released");

  private final FakeBug bug;
  private final FakeProject project;
  private final Entry target;
  private volatile String status = "New";
  private volatile Entry milestone;

  FakeTask(FakeBug bug, FakeProject project, Entry target) {
    super(bug.site, target.path() + "/+bug/" + bug.number, "bug_task");
    this.bug = bug;
    this.project = project;
    this.target = target;
  }

  public String status() {
    return status;
  }

  public FakeTask status(String next) {
    status = Arguments.oneOf("status", next, STATUSES);
    return this;
  }

  public Entry milestone() {
    return milestone;
  }

  public FakeTask milestone(Entry next) {
    milestone = next;
    return this;
  }

  @Override
  void describe(Map<String, Object> fields) {
    fields.put("bug_link", bug);
    fields.put("target_link", target);
    fields.put("bug_target_name", target.path());
    fields.put("status", status);
    fields.put("milestone_link", milestone);
  }

  @Override
  void patch(JsonNode changes, FakePerson caller) {
    allowOnly(changes, "status", "milestone_link");
    if (!project.privileges(caller)
        && (changes.has("milestone_link") || GUARDED.contains(status))) {
      throw Refusal.unauthorized(this, changes.fieldNames().next());
    }
    if (changes.has("milestone_link")) {
      milestone =
          site.linked("milestone_link", changes.get("milestone_link").asText(), Plain.class);
    }
    if (changes.has("status")) {
      status(changes.get("status").asText());
    }
  }
}

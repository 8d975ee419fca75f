package io.tarmac4j.model.messages;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.tarmac4j.model.Change;
import java.util.List;
import java.util.Map;

/** Work that the router hands to any merger. Each is safe to do twice. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "job")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Job.Build.class, name = "build"),
  @JsonSubTypes.Type(value = Job.Land.class, name = "land"),
  @JsonSubTypes.Type(value = Job.Try.class, name = "try"),
  @JsonSubTypes.Type(value = Job.Previews.class, name = "previews")
})
public sealed interface Job {
  /** Unique over all targets and all time; letters, digits, dots and dashes only. */
  String id();

  /** The target's name. */
  String target();

  /** Where jobs of this kind wait. */
  Address address();

  /**
   * Merges the changes in order into the present trunk, then runs the gates and the commands. A
   * stacked build lists the changes beneath it too; those that trunk holds by now are passed over,
   * and if it holds them all the answer is Landed. With no changes, trunk itself is verified.
   */
  record Build(String id, String target, List<Change> changes) implements Job {
    @Override
    public Address address() {
      return Addresses.JOBS;
    }
  }

  /**
   * Reads the approvals again, merges on the present tip, and pushes if that gives {@code tree}.
   */
  record Land(String id, String target, List<Change> changes, String tree) implements Job {
    @Override
    public Address address() {
      return Addresses.LANDS;
    }
  }

  /** Merges the source's tip and runs the commands, whether it is approved or not. */
  record Try(String id, String target, Change change) implements Job {
    @Override
    public Address address() {
      return Addresses.JOBS;
    }
  }

  /**
   * Previews the open proposals whose source or target has moved.
   *
   * @param known for each proposal with a preview, its "sourceTip targetTip"
   */
  record Previews(String id, String target, Map<String, String> known) implements Job {
    @Override
    public Address address() {
      return Addresses.PREVIEWS;
    }
  }
}

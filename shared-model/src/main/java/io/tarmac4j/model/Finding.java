package io.tarmac4j.model;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Objects;

/**
 * Why a proposal does not land, free of secrets.
 *
 * @param summary one line for chat and status, such as "verify_command failed with status 1"
 * @param comment the full explanation, posted on the proposal
 * @param tests the first tests that failed, if the target has {@code test_reports}
 */
public record Finding(
    String summary,
    String comment,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) List<FailedTest> tests) {
  public Finding {
    tests = Objects.requireNonNullElse(tests, List.of());
  }

  public Finding(String summary, String comment) {
    this(summary, comment, List.of());
  }

  public static Finding of(String summary) {
    return new Finding(summary, summary);
  }
}

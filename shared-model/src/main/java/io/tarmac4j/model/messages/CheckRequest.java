package io.tarmac4j.model.messages;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Asks for one part of a build. A merger ignores it, and verifies everything, if the target has no
 * named checks or has an outside CI.
 *
 * @param check the check to run; null to run none, and only report which the changes touch
 * @param passed the ids of inputs on which their checks have passed, and so need not run again
 */
public record CheckRequest(@Nullable String check, List<String> passed) {}

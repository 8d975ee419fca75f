package io.tarmac4j.merger.verify;

import io.tarmac4j.merger.assemble.Assembly;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;

/**
 * One way to judge an assembly. A build asks its verifiers in order, and ends with the first
 * outcome that is not Passed. Each acquires what it needs, such as a work tree, and releases it
 * before it returns.
 */
public interface Verifier {
  /** Returns {@link Assembly#passed()} if it has no objection or nothing to check. */
  Outcome verify(Assembly assembly) throws IOException, JobAborted;
}

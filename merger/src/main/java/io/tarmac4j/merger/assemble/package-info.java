/** Step 1 of a build: merges the proposals onto trunk, each through the gates. */
@NullMarked
package io.tarmac4j.merger.assemble;

import org.jspecify.annotations.NullMarked;

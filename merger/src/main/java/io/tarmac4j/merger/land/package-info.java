/** Step 3 of a build: pushes what passed, and reports what landed. */
@NullMarked
package io.tarmac4j.merger.land;

import org.jspecify.annotations.NullMarked;

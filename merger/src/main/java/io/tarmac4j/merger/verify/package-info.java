/** Step 2 of a build: decides whether the assembled commit passes. */
@NullMarked
package io.tarmac4j.merger.verify;

import org.jspecify.annotations.NullMarked;

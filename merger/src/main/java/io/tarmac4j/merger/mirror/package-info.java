/** The cached copy of a target's repository, and what can be read from it. */
@NullMarked
package io.tarmac4j.merger.mirror;

import org.jspecify.annotations.NullMarked;

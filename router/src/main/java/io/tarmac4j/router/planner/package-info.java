/** Chooses which builds to run, from the odds that each queued change is bad. */
@NullMarked
package io.tarmac4j.router.planner;

import org.jspecify.annotations.NullMarked;

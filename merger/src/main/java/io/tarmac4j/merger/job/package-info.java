/** Runs each kind of job, and turns its result into an outcome for the router. */
@NullMarked
package io.tarmac4j.merger.job;

import org.jspecify.annotations.NullMarked;

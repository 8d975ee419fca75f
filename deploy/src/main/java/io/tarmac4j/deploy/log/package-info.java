/** Logging to stderr and to the log file, without secrets. */
@NullMarked
package io.tarmac4j.deploy.log;

import org.jspecify.annotations.NullMarked;

/** Runs programs within limits of time and output. An untrusted one leaves no process behind. */
@NullMarked
package io.tarmac4j.model.process;

import org.jspecify.annotations.NullMarked;

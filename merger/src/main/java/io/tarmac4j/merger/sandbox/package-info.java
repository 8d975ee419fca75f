/** Runs a command under bubblewrap, with only the files that it needs. */
@NullMarked
package io.tarmac4j.merger.sandbox;

import org.jspecify.annotations.NullMarked;

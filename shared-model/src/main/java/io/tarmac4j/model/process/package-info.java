/** Runs other people's commands, within limits of time and output, and leaves no process behind. */
@NullMarked
package io.tarmac4j.model.process;

import org.jspecify.annotations.NullMarked;

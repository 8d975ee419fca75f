/** The rules that a proposal must pass before any command runs, and again before it lands. */
@NullMarked
package io.tarmac4j.merger.gate;

import org.jspecify.annotations.NullMarked;

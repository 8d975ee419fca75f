/** Puts the parts together: the command line, the embedded broker and the wiring. */
@NullMarked
package io.tarmac4j.deploy;

import org.jspecify.annotations.NullMarked;

/** Sends the output of running builds to the router. */
@NullMarked
package io.tarmac4j.merger.output;

import org.jspecify.annotations.NullMarked;

/** Signs commits with the key that {@code signing_key} names. */
@NullMarked
package io.tarmac4j.merger.signing;

import org.jspecify.annotations.NullMarked;

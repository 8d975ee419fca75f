/** Where proposals live: one interface, with a package for each kind of forge. */
@NullMarked
package io.tarmac4j.forge;

import org.jspecify.annotations.NullMarked;

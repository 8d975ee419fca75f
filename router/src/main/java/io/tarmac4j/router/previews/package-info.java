/** Keeps each open proposal's preview up to date, and reports new conflicts. */
@NullMarked
package io.tarmac4j.router.previews;

import org.jspecify.annotations.NullMarked;

/** Tells people what happened: on the console, on IRC and through a CIA hub. */
@NullMarked
package io.tarmac4j.notifier.announce;

import org.jspecify.annotations.NullMarked;

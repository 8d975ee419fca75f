/** Marks the bugs that a landing fixes. */
@NullMarked
package io.tarmac4j.notifier.bugs;

import org.jspecify.annotations.NullMarked;

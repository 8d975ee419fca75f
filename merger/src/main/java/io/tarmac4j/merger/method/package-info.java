/** The merge methods: how one proposal becomes commits on top of a tip. */
@NullMarked
package io.tarmac4j.merger.method;

import org.jspecify.annotations.NullMarked;

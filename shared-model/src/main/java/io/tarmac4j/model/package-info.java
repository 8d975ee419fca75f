/** The values that all modules share: proposals, approvals, votes and landings. */
@NullMarked
package io.tarmac4j.model;

import org.jspecify.annotations.NullMarked;

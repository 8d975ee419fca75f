/** What the steps of a job share: the target, its forge and mirror, and ending early. */
@NullMarked
package io.tarmac4j.merger.context;

import org.jspecify.annotations.NullMarked;

/** What a merger does with each kind of job. */
@NullMarked
package io.tarmac4j.merger.job;

import org.jspecify.annotations.NullMarked;

/** A queue as people see it: positions, reasons for waiting and estimates. */
@NullMarked
package io.tarmac4j.router.queue.view;

import org.jspecify.annotations.NullMarked;

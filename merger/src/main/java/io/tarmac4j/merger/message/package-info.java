/** The text of landed commits: the template, the trailers and the bugs that they name. */
@NullMarked
package io.tarmac4j.merger.message;

import org.jspecify.annotations.NullMarked;

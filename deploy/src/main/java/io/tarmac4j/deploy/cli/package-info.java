/** The command line: one class for each command. */
@NullMarked
package io.tarmac4j.deploy.cli;

import org.jspecify.annotations.NullMarked;

/** Writes a first section of tarmac.conf for a project. */
@NullMarked
package io.tarmac4j.deploy.init;

import org.jspecify.annotations.NullMarked;

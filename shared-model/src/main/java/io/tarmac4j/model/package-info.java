/** What the parts say to one another: proposals, jobs, reports and events, and their JSON. */
@NullMarked
package io.tarmac4j.model;

import org.jspecify.annotations.NullMarked;

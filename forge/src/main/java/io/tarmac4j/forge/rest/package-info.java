/** The REST client that all forges share: paging, ETags, rate limits, retries and authorization. */
@NullMarked
package io.tarmac4j.forge.rest;

import org.jspecify.annotations.NullMarked;

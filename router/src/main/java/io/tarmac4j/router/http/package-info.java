/** The router's HTTP port: health, status, requests, webhooks and metrics. */
@NullMarked
package io.tarmac4j.router.http;

import org.jspecify.annotations.NullMarked;

/** The router's HTTP server: health, status, requests, webhooks and metrics. */
@NullMarked
package io.tarmac4j.router.web;

import org.jspecify.annotations.NullMarked;

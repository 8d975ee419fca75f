/** The router's database, on SQLite or PostgreSQL. */
@NullMarked
package io.tarmac4j.router.store;

import org.jspecify.annotations.NullMarked;

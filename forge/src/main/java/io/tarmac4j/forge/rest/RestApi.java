package io.tarmac4j.forge.rest;

import java.net.URI;
import java.util.function.UnaryOperator;

/**
 * Where a forge's API is, and how errors refer to it.
 *
 * @param name the forge's name
 * @param root the URL that every request must be under; a final slash is added if it has none
 * @param rootKey the key of tarmac.conf that sets the root
 * @param errorIdHeader the header with the id by which the forge's staff can look up an error
 * @param forRetry the address to ask for after a temporary error, such as a smaller page
 */
public record RestApi(
    String name, URI root, String rootKey, String errorIdHeader, UnaryOperator<URI> forRetry) {
  public RestApi(String name, URI root, String rootKey, String errorIdHeader) {
    this(name, root, rootKey, errorIdHeader, UnaryOperator.identity());
  }

  public RestApi {
    root = (root.toString().endsWith("/") ? root : URI.create(root + "/")).normalize();
  }
}

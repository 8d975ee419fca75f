package io.tarmac4j.forge.rest;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * How a forge splits a list into pages.
 *
 * @param sizeParameter the query parameter that sets the size of a page
 * @param size the size to ask for
 * @param itemsPointer a JSON pointer to a page's array; empty if the page is the array
 * @param next finds the address of the next page, given a response and its JSON
 */
public record Paging(
    String sizeParameter,
    int size,
    String itemsPointer,
    BiFunction<RestResponse, JsonNode, Optional<String>> next) {

  /** Pages that name the next one in their {@code Link} header. */
  public static Paging byLinkHeader(String sizeParameter, int size, String itemsPointer) {
    return new Paging(sizeParameter, size, itemsPointer, (response, page) -> response.nextLink());
  }
}
